/** The interactive prompt. */
package dev.gemel.shell.terminal;
