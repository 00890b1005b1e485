/** The interfaces through which a program defines functions, collations and tokenizers in Java. */
package dev.gemel.sql.user;
