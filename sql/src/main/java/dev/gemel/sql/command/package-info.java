/** The SQL layer as the driver sees it: sessions, their prepared commands, and rows. */
package dev.gemel.sql.command;
