/** Decodes scripts, and cuts them into statements. */
package dev.gemel.shell.text;
