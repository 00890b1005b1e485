/** SQL values, their affinities and collations, and their encoding in keys and records. */
package dev.gemel.sql.value;
