/** Copies whole databases between Gemel and SQLite. It is internal, and is exported only for the shell. */
@NullMarked
package dev.gemel.jdbc.transfer;

import org.jspecify.annotations.NullMarked;
