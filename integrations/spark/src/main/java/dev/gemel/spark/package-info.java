/** The Spark JDBC dialect. */
@NullMarked
package dev.gemel.spark;

import org.jspecify.annotations.NullMarked;
