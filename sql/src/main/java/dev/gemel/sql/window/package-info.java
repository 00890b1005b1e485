/** Window functions, computed over the rows of one partition, which are read only as far as a frame reaches. */
package dev.gemel.sql.window;
