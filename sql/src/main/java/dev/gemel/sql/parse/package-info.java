/** Turns SQL text into syntax trees. No ANTLR type leaves this package. */
package dev.gemel.sql.parse;
