/**
 * How tables and indexes lie in trees, in terms of {@linkplain dev.gemel.sql.value.KeyWriter keys} and
 * {@linkplain dev.gemel.sql.value.RecordWriter records}.
 *
 * <ul>
 *   <li>A table's key is its rowid or, WITHOUT ROWID, its primary key. Its value is a record with a field for each
 *       stored column, in their order. The field of a key column is NULL if the key gives back its value exactly.
 *   <li>An index's key is its terms followed by the table's key. Its value is empty if the key gives back every column
 *       in it exactly. Otherwise it is a record with a field for each term of the key, NULL where the key is exact.
 * </ul>
 *
 * A key is not exact for text that its collation changes, nor for a whole real outside a REAL column. With the
 * corrections, an index covers any query of its columns.
 */
package dev.gemel.sql.storage;
