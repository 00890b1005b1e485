/** What every part of the SQL layer shares: its exception, its limits and a session's settings. */
package dev.gemel.sql;
