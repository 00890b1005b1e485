/** The interfaces through which a program defines functions and collations in Java. */
package dev.gemel.sql.user;
