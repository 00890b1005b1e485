package dev.gemel.sql.write;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.scan.PrefixSeeking;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.ForeignKey;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.IndexColumn;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.function.registry.Functions;
import dev.gemel.sql.storage.KeyLayout;
import dev.gemel.sql.storage.KeyTerm;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A foreign key, matched with the unique key of the parent that it refers to. */
final class ParentKey {
    final ForeignKey key;
    final Table child;
    final Table parent;
    /** Its declared terms are the parent's columns. */
    final KeyLayout layout;
    /** By term of the layout. */
    final int[] childColumns;

    private final boolean indexed;
    private final Tree tree;
    private @Nullable Cursor cursor;
    private final KeyWriter wanted = new KeyWriter();
    private final KeyWriter own = new KeyWriter();
    private final Value scratch = new Value();

    /** @param index null for the parent's own key */
    private ParentKey(
            WriteRun execution, ForeignKey key, Table child, Table parent, @Nullable Index index, int[] childColumns) {
        this.key = key;
        this.child = child;
        this.parent = parent;
        this.childColumns = childColumns;
        Functions functions = execution.context.functions();
        indexed = index != null;
        layout = index == null ? KeyLayout.of(parent, functions) : KeyLayout.of(parent, index, functions);
        tree = execution.tree(parent.schema(), index == null ? parent.treeId() : index.treeId());
    }

    static ParentKey require(WriteRun execution, Table child, ForeignKey key) {
        ParentKey found = find(execution, child, key);
        Schema schema = execution.catalog.schema(child.schema());
        if (found != null) {
            return found;
        } else if (schema.table(key.parentTable()) == null && schema.view(key.parentTable()) == null) {
            throw new SqlException(
                    SqlException.Kind.NO_SUCH_TABLE, "no such table: " + schema.name() + "." + key.parentTable());
        }
        throw SqlException.error("foreign key mismatch - " + Names.quote(child.name()) + " referencing "
                + Names.quote(key.parentTable()));
    }

    /** Null if the parent is missing, or has no such key. */
    static @Nullable ParentKey find(WriteRun execution, Table child, ForeignKey key) {
        Table parent = execution.catalog.schema(child.schema()).table(key.parentTable());
        if (parent == null) {
            return null;
        }
        int[] columns = parent.rowidAlias() >= 0 || parent.withoutRowid()
                ? match(key, parent, parent.primaryKey(), true)
                : null;
        if (columns != null) {
            return new ParentKey(execution, key, child, parent, null, columns);
        }
        for (Index index : parent.indexes()) {
            columns = index.unique() && index.where() == null
                    ? match(key, parent, index.columns(), index.origin() == Index.Origin.PRIMARY_KEY)
                    : null;
            if (columns != null) {
                return new ParentKey(execution, key, child, parent, index, columns);
            }
        }
        return null;
    }

    /** Returns the child's column for each term, or null. Named columns must be indexed by their own collations. */
    private static int @Nullable [] match(ForeignKey key, Table parent, List<IndexColumn> terms, boolean primary) {
        if (terms.size() != key.columns().size() || (key.parentColumns().isEmpty() && !primary)) {
            return null;
        }
        int[] columns = new int[terms.size()];
        for (int i = 0; i < columns.length; i++) {
            int position = key.parentColumns().isEmpty() ? i : positionOf(terms.get(i), key, parent);
            if (position < 0) {
                return null;
            }
            columns[i] = key.columns().get(position);
        }
        return columns;
    }

    private static int positionOf(IndexColumn term, ForeignKey key, Table parent) {
        for (int i = 0; term.column() >= 0 && i < key.parentColumns().size(); i++) {
            Column column = parent.columns().get(term.column());
            if (Names.same(column.name(), key.parentColumns().get(i))
                    && Names.same(column.collation(), term.collation())) {
                return i;
            }
        }
        return -1;
    }

    /** A row with NULL in the key refers to nothing, and breaks nothing. */
    static boolean hasNull(ForeignKey key, Row row) {
        for (int i = 0; i < key.columns().size(); i++) {
            if (row.get(key.columns().get(i)).isNull()) {
                return true;
            }
        }
        return false;
    }

    boolean isSelfReferring() {
        return child.treeId() == parent.treeId();
    }

    /** The parent's column for a term, as declared. */
    int parentColumn(int term) {
        int column = layout.term(term).column();
        return column == parent.columns().size() ? parent.rowidAlias() : column;
    }

    /** Whether a row of the child refers to a parent that does not exist. */
    boolean isOrphan(Row row) {
        if (hasNull(key, row)) {
            return false;
        }
        encode(row);
        Cursor at = cursor != null ? cursor : tree.cursor();
        cursor = at;
        return !(indexed
                ? ((PrefixSeeking) at).seekPrefix(wanted.array(), wanted.length(), layout)
                : at.seek(wanted.array(), 0, wanted.length()));
    }

    /** Whether a new row satisfies the key by itself. Here SQLite uses no affinity or collation, but for a rowid. */
    boolean isOwnParent(Row row) {
        boolean same = refersToItself(row);
        for (int i = 0; same && (indexed || parent.withoutRowid()) && i < childColumns.length; i++) {
            same = row.get(childColumns[i]).compare(row.get(layout.term(i).column()), Collation.BINARY) == 0;
        }
        return same;
    }

    boolean refersToItself(Row row) {
        if (!isSelfReferring() || hasNull(key, row)) {
            return false;
        }
        encode(row);
        own.clear();
        for (int i = 0; i < childColumns.length; i++) {
            layout.term(i).write(row.get(layout.term(i).column()), own);
        }
        return own.hasSameBytes(wanted);
    }

    private void encode(Row row) {
        wanted.clear();
        for (int i = 0; i < childColumns.length; i++) {
            KeyTerm term = layout.term(i);
            term.write(term.affinity().apply(row.get(childColumns[i]), scratch), wanted);
        }
    }
}
