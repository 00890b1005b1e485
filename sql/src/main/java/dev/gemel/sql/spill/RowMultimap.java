package dev.gemel.sql.spill;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.Value;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The table of a hash join: records by key, each key's in the order of their arrival. It spills to a scratch tree. */
public final class RowMultimap {
    private static final int END = -1;

    private final SpillSpace space;
    private final KeyTable keys = new KeyTable();
    private final Arena records = new Arena();
    private final Overflow overflow;

    /** Spilled keys end in a sequence number. */
    private final KeyWriter spillKey = new KeyWriter();

    private long spilled;

    /** By key number its first and last record, and by record the next one of its key, or {@link #END}. */
    private int[] firsts = {};

    private int[] lasts = {};
    private int[] links = {};

    // The search in progress.
    private int current = END;
    private boolean inOverflow;

    public RowMultimap(SpillSpace space) {
        this.space = space;
        this.overflow = new Overflow(space);
    }

    /** {@code sole} is the key's value if it has only one term. */
    public void add(ByteSink key, @Nullable Value sole, ByteSink record) {
        if (spilled > 0 || keys.sizeBytes() + 2 * records.sizeBytes() > space.memoryBudgetBytes()) {
            remember(key).add(spilled++);
            overflow.add(spillKey, record.array(), record.length());
            return;
        }
        int known = keys.count();
        int number = keys.add(key);
        int index = records.add(record.array(), 0, record.length());
        if (number == lasts.length) {
            firsts = Arrays.copyOf(firsts, 16 + 2 * number);
            lasts = Arrays.copyOf(lasts, firsts.length);
        }
        links = index < links.length ? links : Arrays.copyOf(links, 16 + 2 * index);
        links[index] = END;
        if (number == known) {
            firsts[number] = index;
        } else {
            links[lasts[number]] = index;
        }
        lasts[number] = index;
        if (sole != null) {
            keys.remember(sole, number);
        }
    }

    /** Starts a search for a key of one term, if that can be done without writing the key. */
    public boolean recall(Value sole) {
        int number = spilled == 0 ? keys.recall(sole) : -1;
        if (number >= 0) {
            current = firsts[number];
        }
        return number >= 0;
    }

    /** Starts a search. */
    public void find(ByteSink key) {
        int number = keys.find(key);
        current = number < 0 ? END : firsts[number];
        inOverflow = false;
        if (spilled > 0) {
            remember(key);
        }
    }

    /** Points the reader at the search's next record. */
    public boolean next(RecordReader reader) {
        if (current != END) {
            reader.reset(records.bytes, records.start(current), records.length(current));
            current = keys.count() == records.count() ? END : links[current];
            return true;
        }
        if (spilled == 0) {
            return false;
        }
        Cursor cursor = overflow.cursor();
        int length = spillKey.length();
        boolean found = inOverflow ? cursor.next() : cursor.seekCeiling(spillKey.array(), 0, length);
        inOverflow = true;
        if (!found
                || cursor.keyLength() < length
                || !Arrays.equals(
                        cursor.keyArray(),
                        cursor.keyOffset(),
                        cursor.keyOffset() + length,
                        spillKey.array(),
                        0,
                        length)) {
            return false;
        }
        reader.reset(cursor.valueArray(), cursor.valueOffset(), cursor.valueLength());
        return true;
    }

    private KeyWriter remember(ByteSink key) {
        spillKey.clear();
        spillKey.append(key.array(), 0, key.length());
        return spillKey;
    }

    public void clear() {
        keys.clear();
        records.clear();
        overflow.clear();
        spilled = 0;
        lasts = new int[0];
        firsts = lasts;
        links = lasts;
    }
}
