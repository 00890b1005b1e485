package dev.gemel.sql.spill;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.Value;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The table of a hash join: records by key, each key's in the order of their arrival. Add them, {@link #seal}, and then
 * search. Records that find no room in memory go to a scratch tree. Without those, any thread may search.
 */
public final class JoinTable implements Holder {
    /** No record. */
    public static final int END = -1;

    /** What sealing takes for each record, beside a copy of its key. */
    private static final int INDEX_BYTES = 56;

    private static final int[] NONE = {};

    private final Allowance allowance;
    private final Overflow overflow;
    private final Arena keys = new Arena();
    private final Arena records = new Arena();

    /** The records that found no room, until it is sealed. */
    private final Sorter rest;

    private final SpillSpace space;

    private long spilled;
    private final Map<Object, Cursor> cursors = new HashMap<>();

    // Once sealed, the first record of each key: by its number in the table, or if all keys are integers that lie
    // close together, by its distance from the least.
    private @Nullable KeyTable table;
    private int[] firsts = NONE;
    private long least;

    /** By record, the next one of its key. Empty if no key has two. */
    private int[] links = NONE;

    public JoinTable(SpillSpace space) {
        this.allowance = new Allowance(space, this);
        this.overflow = new Overflow(space);
        this.rest = new Sorter(space);
        this.space = space;
    }

    /** Returns false, having done nothing, if memory has no room for it. */
    public boolean tryAdd(ByteSink key, ByteSink record) {
        if (spilled > 0 || !allowance.covers(sizeBytes() + 2L * record.length())) {
            return false;
        }
        keys.add(key);
        records.add(record);
        return true;
    }

    public void add(ByteSink key, ByteSink record) {
        if (!tryAdd(key, record)) {
            spilled++;
            rest.add(key, record);
        }
    }

    /** In the order of their keys they fill one page after another. Each key ends in a sequence number. */
    private void storeRest() {
        KeyWriter key = new KeyWriter();
        long sequence = 0;
        for (rest.sort(); rest.next(); ) {
            space.step();
            rest.copyKey(key);
            key.add(sequence++);
            overflow.add(key, rest.array(), rest.payloadOffset(), rest.payloadLength());
        }
        rest.clear();
    }

    /** Adds the records of another table that has not spilled, if memory has room for them. */
    public boolean tryAddAll(JoinTable later) {
        later.allowance.release();
        if (spilled > 0 || !allowance.covers(sizeBytes() + later.sizeBytes())) {
            return false;
        }
        keys.addAll(later.keys);
        records.addAll(later.records);
        return true;
    }

    private long sizeBytes() {
        return keys.sizeBytes() + records.sizeBytes() + (long) INDEX_BYTES * records.count();
    }

    public void seal() {
        if (spilled > 0) {
            storeRest();
        }
        int count = records.count();
        int[] slots = integerSlots();
        if (slots == null) {
            table = new KeyTable();
            slots = new int[count];
            for (int i = 0; i < count; i++) {
                slots[i] = table.add(keys.bytes, keys.start(i), keys.length(i));
            }
            firsts = new int[table.count()];
        }
        keys.clear();
        Arrays.fill(firsts, END);
        boolean repeats = false;
        for (int i = count - 1; i >= 0; i--) {
            int slot = slots[i];
            slots[i] = firsts[slot];
            repeats |= slots[i] != END;
            firsts[slot] = i;
        }
        links = repeats ? slots : NONE;
    }

    private int @Nullable [] integerSlots() {
        int count = keys.count();
        long[] integers = new long[count];
        KeyReader reader = new KeyReader();
        Value value = new Value();
        long greatest = Long.MIN_VALUE;
        least = Long.MAX_VALUE;
        for (int i = 0; i < count; i++) {
            reader.reset(keys.bytes, keys.start(i), keys.length(i));
            if (reader.read(value, false).type() != Value.INTEGER || reader.position() != keys.start(i + 1)) {
                return null;
            }
            integers[i] = value.integer();
            least = Math.min(least, value.integer());
            greatest = Math.max(greatest, value.integer());
        }
        long span = greatest - least;
        boolean dense = count > 0 && span >= 0 && span < Math.min(1 << 28, 256L * count);
        if (!dense || spilled > 0 || (span > 8L * count && !allowance.covers(sizeBytes() + 4 * span))) {
            return null;
        }
        firsts = new int[(int) span + 1];
        int[] slots = new int[count];
        for (int i = 0; i < count; i++) {
            slots[i] = (int) (integers[i] - least);
        }
        return slots;
    }

    public boolean isEmpty() {
        return records.count() == 0 && spilled == 0;
    }

    public boolean isInMemory() {
        return spilled == 0;
    }

    /** Whether it must be searched by {@link #first(long)}, since its keys are single integers. */
    public boolean hasIntegerKeys() {
        return table == null;
    }

    public int first(long integer) {
        long slot = integer - least;
        return slot >= 0 && slot < firsts.length && integer >= least ? firsts[(int) slot] : END;
    }

    /** The first record in memory that has this key. */
    public int first(ByteSink key) {
        int number = Objects.requireNonNull(table).find(key);
        return number < 0 ? END : firsts[number];
    }

    /** Sets {@code into[rows[from + i]]} to the first record in memory that has key {@code i} of the batch. */
    public void findAll(KeyBatch batch, int[] rows, int from, int[] into) {
        Objects.requireNonNull(table).findAll(batch);
        for (int i = 0; i < batch.count; i++) {
            into[rows[from + i]] = batch.number(i) < 0 ? END : firsts[batch.number(i)];
        }
    }

    /** The next record in memory that has the key of this one. */
    public int next(int record) {
        return links.length == 0 ? END : links[record];
    }

    public Arena records() {
        return records;
    }

    /** The reader's own cursor for {@link #nextSpilled}. Each has a page buffer, so a reader gets only one. */
    public Cursor spillCursor(Object reader) {
        Cursor cursor = cursors.get(reader);
        if (cursor == null) {
            cursor = overflow.newCursor();
            cursors.put(reader, cursor);
        }
        return cursor;
    }

    /** Points the reader at the first or next spilled record that has this key. */
    public static boolean nextSpilled(Cursor cursor, ByteSink key, boolean first, RecordReader reader) {
        int length = key.length();
        if (!(first ? cursor.seekCeiling(key.array(), 0, length) : cursor.next())
                || cursor.keyLength() < length
                || !Arrays.equals(
                        cursor.keyArray(), cursor.keyOffset(), cursor.keyOffset() + length, key.array(), 0, length)) {
            return false;
        }
        reader.reset(cursor.value(), 0, cursor.valueLength());
        return true;
    }

    @Override
    public void clear() {
        keys.clear();
        records.clear();
        table = null;
        firsts = NONE;
        links = NONE;
        spilled = 0;
        cursors.clear();
        rest.clear();
        allowance.release();
        overflow.clear();
    }
}
