package dev.gemel.fulltext;

import dev.gemel.fulltext.index.IndexWriter;
import dev.gemel.fulltext.index.LogEntry;
import dev.gemel.fulltext.rank.Bm25;
import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.ModeOption;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.table.VirtualWriter;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Changes a full-text table's rows, and runs its commands. */
final class FullTextWriter implements VirtualWriter {
    /** The settings of FTS5's merging and pages. The store does that work here, so they have no effect. */
    private static final List<String> TUNING =
            List.of("automerge", "crisismerge", "deletemerge", "merge", "pgsz", "usermerge", "flush", "insttoken");

    private final OpenTable table;
    private final Options options;
    private final int columns;
    private final IndexWriter index;
    private final Content content;
    private final Tree records;
    private final WriteMode mode;
    private final LogEntry added;
    private final LogEntry removed;
    private final Value[] old;
    private final KeyWriter key = new KeyWriter();
    private final KeyReader keyReader = new KeyReader();
    private final RecordWriter record = new RecordWriter();
    private final Cursor last;

    FullTextWriter(OpenTable table, @Nullable ModeOption imposed) {
        this.table = table;
        options = table.options;
        columns = options.columns.size();
        index = new IndexWriter(table.index, imposed, options.contentlessDelete);
        content = table.newContent();
        ModeOption option = imposed == null ? ModeOption.AUTO : imposed;
        records = option.on(table.tree(TreeRole.CONTENT));
        mode = option.stored();
        added = new LogEntry(columns);
        removed = new LogEntry(columns);
        old = Value.array(columns);
        last = table.index.sizes().peekingCursor();
    }

    void create() {
        table.tokenizer();
        index.create();
        if (options.follows) {
            table.tokenizeContent(index::insert);
        }
    }

    private LogEntry tokenize(Value[] row, LogEntry into) {
        return into.of(row, options.indexed, table.tokenizer());
    }

    private void requireUnfollowed() {
        if (options.follows) {
            throw SqlException.error("cannot modify " + table.table.name() + " because it follows " + options.content);
        }
    }

    @Override
    public boolean insert(Value[] row, boolean replace) {
        requireUnfollowed();
        tokenize(row, added);
        Value rowid = row[row.length - 1];
        if (rowid.isNull()) {
            rowid.setLong(unusedRowid());
        } else if (!makeWay(rowid.integer(), replace)) {
            return false;
        }
        store(rowid.integer(), row);
        index.insert(rowid.integer(), added);
        return true;
    }

    /** As in FTS5, a table that cannot find a row's old tokens does not look for one either. */
    private boolean makeWay(long rowid, boolean replace) {
        if ((options.isStored() || options.contentlessDelete) && index.contains(rowid)) {
            if (options.isStored() && !replace) {
                return false;
            }
            remove(rowid);
        }
        return true;
    }

    private long unusedRowid() {
        long rowid = 0;
        if (last.last()) {
            keyReader.reset(last.keyArray(), last.keyOffset(), last.keyLength());
            rowid = keyReader.readInteger();
        }
        // Looking the row up makes it a read, so that a concurrent insert that names it is a conflict.
        boolean free = false;
        while (!free) {
            boolean random = rowid == Long.MAX_VALUE;
            long candidate = random
                    ? ThreadLocalRandom.current().nextLong(1, 1L << 62)
                    : table.index.sizes().nextNumber(rowid);
            free = !(random || table.index.transaction().isConcurrent()) || !index.contains(candidate);
            rowid = free || !random ? candidate : rowid;
        }
        return rowid;
    }

    private void store(long rowid, Value[] row) {
        if (options.hasRecords()) {
            record.clear();
            for (int i = 0; i < columns; i++) {
                if (options.isStored() || !options.indexed.get(i)) {
                    record.add(row[i]);
                } else {
                    record.addNull();
                }
            }
            setKey(rowid);
            records.put(key.array(), 0, key.length(), record.array(), 0, record.length(), mode);
        }
    }

    private void setKey(long rowid) {
        key.clear();
        key.add(rowid);
    }

    @Override
    public boolean read(Value[] row) {
        boolean found = content.seek(row[row.length - 1].integer());
        if (found) {
            content.readAll(row);
            for (int i = 0; i < columns; i++) {
                row[i].copy(row[i]);
            }
        }
        return found;
    }

    @Override
    public boolean update(long rowid, Value[] row, BitSet assigned, boolean replace) {
        requireUnfollowed();
        long newRowid = row[row.length - 1].integer();
        if (options.isContentless()) {
            BitSet changed = assigned.get(0, columns);
            changed.and(options.indexed);
            if (changed.isEmpty() && newRowid == rowid) {
                store(rowid, row);
                return true;
            } else if (!options.contentlessDelete) {
                throw SqlException.error("cannot UPDATE contentless fts5 table: " + table.table.name());
            } else if (!changed.equals(options.indexed)) {
                throw SqlException.error(
                        "cannot UPDATE a subset of columns on fts5 contentless-delete table: " + table.table.name());
            }
        }
        if (newRowid != rowid && !makeWay(newRowid, replace)) {
            return false;
        }
        remove(rowid);
        store(newRowid, row);
        index.insert(newRowid, tokenize(row, added));
        return true;
    }

    @Override
    public void delete(long rowid) {
        requireUnfollowed();
        if (options.isContentless() && !options.contentlessDelete) {
            throw SqlException.error("cannot DELETE from contentless fts5 table: " + table.table.name());
        }
        remove(rowid);
    }

    private void remove(long rowid) {
        if (options.contentlessDelete) {
            remove(rowid, removed);
        } else if (content.seek(rowid)) {
            content.readAll(old);
            remove(rowid, tokenize(old, removed));
        }
    }

    private void remove(long rowid, LogEntry tokens) {
        index.delete(rowid, tokens);
        if (options.hasRecords()) {
            setKey(rowid);
            records.delete(key.array(), 0, key.length(), mode);
        }
    }

    @Override
    public void follow(long rowid, Value[] values, boolean isAdded) {
        if (isAdded) {
            index.insert(rowid, tokenize(values, added));
        } else {
            index.delete(rowid, tokenize(values, removed));
        }
    }

    @Override
    public void followClear() {
        index.clear();
    }

    @Override
    public void command(Value[] row) {
        String command = Names.fold(row[columns].asString());
        Value argument = row[columns + 1];
        switch (command) {
            case "delete" -> deleteGiven(row);
            case "delete-all" -> {
                requireUnfollowed();
                require(
                        !options.isStored(),
                        "'delete-all' may only be used with a contentless or external content fts5 table");
                records.clear();
                index.clear();
            }
            case "rebuild" -> {
                require(!options.isContentless(), "'rebuild' may not be used with a contentless fts5 table");
                index.clear();
                table.tokenizeContent(index::insert);
            }
            case "optimize" -> index.optimize();
            case "integrity-check" -> {
                if (!table.isSound(argument.asLong() != 0)) {
                    throw new SqlException(
                            SqlException.Kind.CORRUPT,
                            "fts5: checksum mismatch for table \"" + table.table.name() + "\"");
                }
            }
            case "rank" -> {
                Bm25.weightsOf(argument.asString());
                table.setRank(argument.asString());
            }
            case "hashsize" -> {
                require(argument.asLong() > 0, "'hashsize' must be a positive number of bytes");
                index.setLogBytes(argument.asLong());
            }
            case "secure-delete" -> {
                if (argument.asLong() != 0) {
                    throw SqlException.unsupported("the fts5 setting secure-delete");
                }
            }
            default -> require(TUNING.contains(command), "unknown fts5 command: " + command);
        }
    }

    private void deleteGiven(Value[] row) {
        requireUnfollowed();
        require(!options.isStored(), "'delete' may only be used with a contentless or external content fts5 table");
        require(!options.contentlessDelete, "'delete' may not be used with a contentless_delete=1 table");
        Value rowid = row[row.length - 1];
        if (!rowid.isNull()) {
            remove(rowid.integer(), tokenize(row, removed));
        }
    }

    private static void require(boolean holds, String message) {
        if (!holds) {
            throw SqlException.error(message);
        }
    }
}
