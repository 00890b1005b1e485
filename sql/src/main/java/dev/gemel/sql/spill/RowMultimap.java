package dev.gemel.sql.spill;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import java.util.Arrays;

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

    /** By key number its last record, and by record the next one of its key, in a ring. */
    private int[] lasts = {};

    private int[] links = {};

    // The search in progress.
    private int current = END;
    private int last;
    private boolean inOverflow;

    public RowMultimap(SpillSpace space) {
        this.space = space;
        this.overflow = new Overflow(space);
    }

    public void add(ByteSink key, ByteSink record) {
        if (spilled > 0 || keys.sizeBytes() + 2 * records.sizeBytes() > space.memoryBudgetBytes()) {
            remember(key).add(spilled++);
            overflow.add(spillKey, record.array(), record.length());
            return;
        }
        int known = keys.count();
        int number = keys.add(key);
        int index = records.add(record.array(), 0, record.length());
        lasts = number < lasts.length ? lasts : Arrays.copyOf(lasts, 16 + 2 * number);
        links = index < links.length ? links : Arrays.copyOf(links, 16 + 2 * index);
        if (number == known) {
            links[index] = index;
        } else {
            links[index] = links[lasts[number]];
            links[lasts[number]] = index;
        }
        lasts[number] = index;
    }

    /** Starts a search. */
    public void find(ByteSink key) {
        int number = keys.find(key);
        last = number < 0 ? END : lasts[number];
        current = number < 0 ? END : links[last];
        inOverflow = false;
        if (spilled > 0) {
            remember(key);
        }
    }

    /** Points the reader at the search's next record. */
    public boolean next(RecordReader reader) {
        if (current != END) {
            reader.reset(records.bytes, records.start(current), records.length(current));
            current = current == last ? END : links[current];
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
        links = lasts;
    }
}
