package dev.gemel.sql.table;

import dev.gemel.sql.value.Value;
import java.util.BitSet;

/** Changes a virtual table. A row is a register for each column, the hidden ones too, and then the rowid. */
public interface VirtualWriter {
    /** Runs an INSERT that has a value for the first hidden column. */
    void command(Value[] row);

    /**
     * Sets the rowid if it is NULL. Unless it replaces a row, it fails only before it has written.
     *
     * @return false, having written nothing, if the rowid is taken
     */
    boolean insert(Value[] row, boolean replace);

    /** Sets the visible columns for the row's rowid, and returns whether there is such a row. */
    boolean read(Value[] row);

    /** Returns false as {@link #insert} does. */
    boolean update(long rowid, Value[] row, BitSet assigned, boolean replace);

    void delete(long rowid);

    /** Told of a row that the {@linkplain VirtualTable#followed followed} table has gained or lost. */
    void follow(long rowid, Value[] columns, boolean added);

    /** Forgets the rows of the followed table, which has been emptied. */
    void followClear();
}
