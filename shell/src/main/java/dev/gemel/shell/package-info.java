/** The {@code gemel} command, and its dot commands. */
package dev.gemel.shell;
