/** What a session's statements share while they run, and the form of a compiled one. */
package dev.gemel.sql.runtime;
