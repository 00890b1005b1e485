package dev.gemel.sql.table;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.scan.EntryBatch;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.storage.Entry;
import dev.gemel.sql.storage.RowLayout;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The row of a tree's entry. That of an index goes to the table only for a column that it lacks. */
public final class TreeRow implements Registers.Loader {
    private final CursorHost host;
    private final Table table;
    private final RowLayout layout;
    private final StoredTree tree;
    private final Definitions definitions;
    private final boolean needsValue;
    private final Entry row = new Entry();

    /** Null for the table's own tree. */
    private final @Nullable Entry indexEntry;

    /** By column, its term in the index, or -1. */
    private final int[] terms;

    private final @Nullable Cursor tableCursor;
    private boolean fetched = true;
    private boolean missing;
    private long fetches;

    /** The connection's count of changes when the index entry was read, or -1 if it was writing then. */
    private long changesAtEntry;

    TreeRow(TreePath path, CursorHost host, Definitions definitions) {
        this.host = host;
        this.table = path.table.table;
        this.layout = path.table.layout;
        this.tree = path.tree;
        this.definitions = definitions;
        this.needsValue = path.needsValues();
        this.indexEntry = tree.index() == null ? null : new Entry();
        this.tableCursor = path.isCovering() ? null : host.cursor(table, table.treeId());
        this.terms = new int[tree.index() == null ? 0 : path.table.width()];
        for (int column = 0; column < terms.length; column++) {
            terms[column] = tree.layout().termOf(column);
        }
    }

    /** Becomes the row of the entry that the cursor is on. */
    void take(Cursor at) {
        boolean writing = host.isWriting(table);
        if (indexEntry == null) {
            row.takeLazily(at, needsValue, writing);
        } else {
            indexEntry.take(at, true, writing);
            changesAtEntry = writing ? -1 : host.totalChanges();
            fetched = false;
        }
    }

    /** Becomes the row of an entry in a batch, which has all that is read of it. */
    public void take(EntryBatch batch, int entry) {
        entry().take(batch, entry);
    }

    /** The entry of the tree that is being read. */
    public Entry entry() {
        return indexEntry == null ? row : indexEntry;
    }

    @Override
    @CompiledAlone
    public void load(int column, Value into) {
        if (indexEntry != null && terms[column] >= 0) {
            indexEntry.readTerm(tree.layout(), terms[column], terms[column], into);
        } else if (!fetch()) {
            into.setNull();
        } else if (!layout.read(row, column, into)) {
            into.set(definitions.valueOf(column));
        }
    }

    @Override
    public boolean loadOutline(int column, Value into) {
        return (indexEntry == null || terms[column] < 0)
                && layout.fieldOf(column) >= 0
                && fetch()
                && row.readOutline(layout.fieldOf(column), into);
    }

    private boolean fetch() {
        if (!fetched) {
            fetchRow(Objects.requireNonNull(indexEntry), Objects.requireNonNull(tableCursor));
        }
        return !missing;
    }

    @CompiledAlone
    private void fetchRow(Entry entry, Cursor at) {
        int start = tree.layout().tableKeyOffset(entry.key());
        boolean writing = host.isWriting(table);
        fetches++;
        missing = !at.seek(entry.keyArray(), start, entry.keyEnd() - start);
        if (!missing) {
            row.takeLazily(at, true, writing);
        } else if (changesAtEntry == host.totalChanges() && !writing) {
            // Otherwise the row may have been deleted or rolled back since the index was read.
            throw new SqlException(
                    SqlException.Kind.CORRUPT,
                    "database disk image is malformed: index "
                            + Objects.requireNonNull(tree.index()).name() + " has an entry for a row that is missing");
        }
        fetched = true;
    }

    long fetches() {
        return fetches;
    }
}
