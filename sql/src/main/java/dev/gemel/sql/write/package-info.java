/**
 * INSERT, UPDATE and DELETE, and all that they set off.
 *
 * <p>A {@link dev.gemel.sql.write.WritePlan} is a {@code Write} and the {@code WriteRun} that it shares with its
 * triggers. A write finds its rows with an ordinary query, and finishes that query before it changes anything that the
 * query could see. Each row then goes through SQLite's order of events:
 *
 * <ol>
 *   <li>BEFORE triggers;
 *   <li>NOT NULL, the types of a STRICT table, and CHECK ({@code RowRules});
 *   <li>uniqueness, with upserts and REPLACE ({@code UniqueKeys});
 *   <li>the counting of foreign key violations ({@code ForeignKeys});
 *   <li>the table's tree and the indexes ({@code RowWriter});
 *   <li>foreign key actions, RETURNING, and AFTER triggers.
 * </ol>
 *
 * All that can refuse a row comes before its first write, so a statement that changes one row and sets off nothing needs
 * no savepoint.
 */
package dev.gemel.sql.write;
