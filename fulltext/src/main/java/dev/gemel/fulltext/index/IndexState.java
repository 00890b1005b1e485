package dev.gemel.fulltext.index;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.pager.StorageException;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;

/**
 * The log's first entry, whose key is one 00: a record of integers. Every change to the index changes it, and only by
 * adding, so a concurrent transaction can write an operand and need not conflict with another.
 */
final class IndexState {
    static final byte[] KEY = {0};

    /** A random number, drawn whenever the log is emptied. */
    static final int EPOCH = 0;

    // Of the entries that are in the log: how many, the sum of their nonces, and how much work inverting them is.
    static final int ENTRIES = 1;
    static final int NONCES = 2;
    static final int WEIGHT = 3;

    /** How many entries the log has ever had. */
    static final int SEQUENCE = 4;

    // The table's totals.
    static final int ROWS = 5;
    static final int TOKENS = 6;

    /** No rowid in the postings tree is greater. */
    static final int HIGHEST = 7;

    /** The weight at which the log is inverted. */
    static final int MAX_WEIGHT = 8;

    static final int FIELDS = 9;

    final long[] fields = new long[FIELDS];
    private final RecordReader reader = new RecordReader();
    private final RecordWriter writer = new RecordWriter();
    private final Value field = new Value();

    static StorageException damaged() {
        return new StorageException(
                StorageException.Kind.CORRUPT, "database disk image is malformed: a full-text index cannot be decoded");
    }

    /** Returns whether it is another state than before. */
    boolean read(Cursor log) {
        if (!log.seek(KEY, 0, KEY.length)) {
            throw damaged();
        }
        byte[] value = log.valueArray();
        reader.reset(value, log.valueOffset(), log.valueLength());
        boolean changed = false;
        for (int i = 0; i < FIELDS; i++) {
            if (!reader.read(i, field) || field.type() != Value.INTEGER) {
                throw damaged();
            }
            changed |= fields[i] != field.integer();
            fields[i] = field.integer();
        }
        return changed;
    }

    void write(Tree log, WriteMode mode) {
        writer.clear();
        for (long value : fields) {
            writer.add(value);
        }
        log.put(KEY, 0, KEY.length, writer.array(), 0, writer.length(), mode);
    }
}
