package dev.gemel.sql.write;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.auto.Adaptive;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.ModeOption;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.TreeOptions;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.storage.RowLayout;
import dev.gemel.sql.storage.TreeMode;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Moves one {@link Row} to and from a table's tree and its indexes. It checks nothing. */
final class RowWriter {
    final Table table;
    final Row row;
    final RowLayout layout;
    final Tree tree;
    final ModeOption mode;
    /** The row's key, as last encoded or loaded. */
    final KeyWriter key = new KeyWriter();

    final RecordWriter record = new RecordWriter();
    IndexEntry[] indexes;
    final Follower[] followers;
    private @Nullable Cursor cursor;

    RowWriter(WriteRun execution, Table table, @Nullable ModeOption hint) {
        this.table = table;
        row = new Row(execution, Subject.of(table));
        layout = new RowLayout(table, execution.context.functions());

        ModeOption imposed = hint != null ? hint : execution.state.writeMode;
        mode = modeOf(table.options(), imposed);
        tree = mode.on(execution.tree(table.schema(), table.treeId()));
        indexes = new IndexEntry[table.indexes().size()];
        for (int i = 0; i < indexes.length; i++) {
            Index index = table.indexes().get(i);
            indexes[i] = new IndexEntry(execution, table, index, row, modeOf(index.options(), imposed));
        }
        followers = Follower.of(execution, table, imposed);
        execution.willWrite(table.schema());
    }

    private static ModeOption modeOf(TreeOptions declared, @Nullable ModeOption imposed) {
        return imposed != null ? imposed : declared.writeMode();
    }

    Cursor cursor() {
        if (cursor == null) {
            cursor = tree.cursor();
        }
        return cursor;
    }

    boolean keyIsAmong(BitSet columns) {
        for (int i = 0; i < layout.key().size(); i++) {
            if (columns.get(layout.key().term(i).column())) {
                return true;
            }
        }
        return false;
    }

    /** From now on leaves alone the indexes that a change of these columns cannot affect. */
    void keepIndexesOn(BitSet columns) {
        List<IndexEntry> kept = new ArrayList<>();
        for (IndexEntry index : indexes) {
            if (keyIsAmong(columns) || index.dependsOn(columns)) {
                kept.add(index);
            }
        }
        indexes = kept.toArray(new IndexEntry[0]);
    }

    void setKey(ByteSink other) {
        key.clear();
        key.append(other.array(), 0, other.length());
    }

    /** Whether the table has a row with {@link #key}. */
    boolean exists() {
        return cursor().seek(key.array(), 0, key.length());
    }

    /** Reads the row with {@link #key}, if there is one. */
    boolean load() {
        boolean found = exists();
        if (found) {
            row.read(cursor(), layout);
        }
        return found;
    }

    /** Reads the row that {@link #cursor()} is on, and its key. */
    void loadCurrent() {
        Cursor at = cursor();
        key.clear();
        key.append(at.keyArray(), at.keyOffset(), at.keyLength());
        row.read(at, layout);
    }

    /** Makes all that will be written. It may fail, and the writes then cannot. */
    void encode() {
        layout.writeKey(row.values, key);
        layout.writeRecord(row.values, record);
        encodeIndexes();
    }

    void encodeIndexes() {
        for (IndexEntry index : indexes) {
            index.encode(key);
        }
    }

    void putRecord() {
        tree.put(key.array(), 0, key.length(), record.array(), 0, record.length(), mode.stored());
    }

    void insert() {
        putRecord();
        insertIntoIndexes();
    }

    /** Returns false, having written nothing, if the key is taken. */
    @CompiledAlone
    boolean insertIfAbsent() {
        boolean added =
                tree.putIfAbsent(key.array(), 0, key.length(), record.array(), 0, record.length(), mode.stored());
        if (added) {
            insertIntoIndexes();
        }
        return added;
    }

    private void insertIntoIndexes() {
        for (IndexEntry index : indexes) {
            index.insert();
        }
        for (Follower follower : followers) {
            follower.tell(row, true);
        }
    }

    /** Removes the row, whose index entries have been encoded. */
    void remove() {
        for (IndexEntry index : indexes) {
            index.remove();
        }
        for (Follower follower : followers) {
            follower.tell(row, false);
        }
        tree.delete(key.array(), 0, key.length(), mode.stored());
    }

    /** Writes the row in place of another with the same key, and touches only the index entries that differ. */
    void overwrite(RowWriter old) {
        putRecord();
        for (int i = 0; i < indexes.length; i++) {
            indexes[i].replace(old.indexes[i]);
        }
        for (Follower follower : followers) {
            follower.replace(old.row, row);
        }
    }

    /**
     * Adds a line for each tree.
     *
     * @param reason why the table is read, or null
     * @param checksIndexes whether unique indexes are searched
     */
    void explain(Explanation out, @Nullable String reason, boolean checksIndexes) {
        out.add(0, describe("TABLE " + table.name(), TreeMode.of(tree, mode), reason));
        for (int i = indexes.length - 1; i >= 0; i--) {
            Index index = indexes[i].index;
            out.add(
                    0,
                    describe(
                            "INDEX " + index.name(),
                            TreeMode.of(indexes[i].tree, indexes[i].mode),
                            checksIndexes && index.unique() ? "to check uniqueness" : null));
        }
        for (Follower follower : followers) {
            out.add(0, "WRITE VIRTUAL TABLE " + follower.name);
        }
    }

    void explainOperand(Explanation out) {
        out.add(
                0,
                line(
                        "TABLE " + table.name(),
                        TreeMode.of(tree, mode),
                        ", no read: the upsert is stored as an operand"));
    }

    private static String describe(String tree, TreeMode mode, @Nullable String reason) {
        return line(tree, mode, reason != null ? ", reads " + reason : mode.blind() ? ", no read" : "");
    }

    private static String line(String tree, TreeMode mode, String reads) {
        return "WRITE " + tree + " (" + mode.name() + reads + ")" + (mode.automatic() ? " AUTO: " + mode.reason() : "");
    }

    /** Whether the table's own writes are blind just now. */
    boolean isBlind() {
        return mode == ModeOption.AUTO ? ((Adaptive) tree).choice().isBlind() : mode == ModeOption.BLIND;
    }
}
