/** Prints results and progress. */
package dev.gemel.shell.output;
