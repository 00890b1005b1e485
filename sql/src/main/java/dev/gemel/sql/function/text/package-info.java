/** The built-in functions on text and blobs. */
package dev.gemel.sql.function.text;
