/** The syntax tree. Offsets count characters from the start of the statement, so they also index its stored text. */
package dev.gemel.sql.syntax;
