package dev.gemel.sql.runtime;

import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.command.StoredRows;
import dev.gemel.sql.value.Value;
import java.util.List;

/** A program whose few rows are all made when it starts. */
public abstract class ListingProgram extends Program {
    private final Access access;
    private final List<ResultColumn> columns;
    private StoredRows rows;

    protected ListingProgram(Access access, List<String> names) {
        this.access = access;
        this.columns = ResultColumn.named(names);
        this.rows = new StoredRows(columns);
    }

    protected abstract void fill(StoredRows into);

    @Override
    public final Access access() {
        return access;
    }

    @Override
    public final void start() {
        rows = new StoredRows(columns);
        fill(rows);
    }

    @Override
    public final List<ResultColumn> columns() {
        return columns;
    }

    @Override
    public final boolean next() {
        return rows.next();
    }

    @Override
    public final Value get(int column) {
        return rows.get(column);
    }
}
