/** Loads CSV files into tables. */
package dev.gemel.shell.csv;
