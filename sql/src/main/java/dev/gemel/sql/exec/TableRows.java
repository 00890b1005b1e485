package dev.gemel.sql.exec;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.expr.Context;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Registers;
import dev.gemel.sql.storage.Entry;
import dev.gemel.sql.storage.RowLayout;
import dev.gemel.sql.value.Value;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Decodes the rows of a table, whose columns are numbered as in {@link RowLayout}. */
public final class TableRows implements Registers.Loader {
    private final Context context;
    private final Table table;
    private final RowLayout layout;
    private final IntFunction<Expr> unstored;
    private final Entry entry = new Entry();
    private final boolean needsValue;
    private @Nullable Cursor cursor;
    private boolean missing;

    /** {@code unstored} gives the expression of a virtual column, or the default of one that an old row lacks. */
    public TableRows(Context context, Table table, RowLayout layout, IntFunction<Expr> unstored, boolean needsValue) {
        this.context = context;
        this.table = table;
        this.layout = layout;
        this.unstored = unstored;
        this.needsValue = needsValue;
    }

    Table table() {
        return table;
    }

    RowLayout layout() {
        return layout;
    }

    Cursor cursor() {
        if (cursor == null) {
            cursor = context.cursor(table.temp(), table.treeId());
        }
        return cursor;
    }

    /** Takes the row that {@link #cursor()} is on. */
    void take(Cursor at) {
        missing = false;
        entry.take(at, needsValue, context.isWriting(table.temp()));
    }

    /** Takes the row with this key, if there is one. */
    public boolean seek(byte[] key, int offset, int length) {
        Cursor at = cursor();
        missing = !at.seek(key, offset, length);
        if (!missing) {
            take(at);
        }
        return !missing;
    }

    @Override
    public void load(int column, Value into) {
        if (missing) {
            into.setNull();
        } else if (!layout.read(entry, column, into)) {
            into.set(unstored.apply(column).eval());
        }
    }
}
