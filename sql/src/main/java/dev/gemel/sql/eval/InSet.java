package dev.gemel.sql.eval;

import dev.gemel.sql.logical.Query;
import dev.gemel.sql.spill.Arena;
import dev.gemel.sql.spill.KeySet;
import dev.gemel.sql.spill.RowBuffer;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Comparing;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.ShortText;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of an IN whose subquery or list is not correlated, hashed. */
public final class InSet extends SharedResult {
    private static final long MIN_BITS = 1 << 12;
    private static final long[] NO_BITS = {};
    private static final int MAX_LISTED_KEYS = 8;

    private final Execution execution;
    private final Query query;
    private final RowSource ownRows;
    private final List<Comparing> comparings;
    final KeySet keys;

    /** The rows with a NULL, and the others. For one column, the first of each is enough. */
    final RowBuffer withNulls;

    final RowBuffer others;

    /** For one column whose integers lie close together, a bit for each from the least on. */
    private long[] bits = NO_BITS;

    private long least;

    /** For one column that is compared by its bytes, all its texts if they are few and short. */
    private ShortText @Nullable [] texts;

    InSet(Execution execution, Query query, RowSource rows, List<Comparing> comparings) {
        super(execution);
        this.execution = execution;
        this.query = query;
        this.ownRows = rows;
        this.comparings = comparings;
        this.keys = new KeySet(execution);
        this.withNulls = new RowBuffer(execution);
        this.others = new RowBuffer(execution);
    }

    @Override
    protected void compute() {
        KeyWriter key = new KeyWriter();
        RecordWriter record = new RecordWriter();
        Value scratch = new Value();
        // A search by the same rows keeps them.
        RowSource rows = execution.shared(query) instanceof Materialized kept ? kept.reader() : ownRows;
        for (rows.open(); rows.next(); ) {
            key.clear();
            record.clear();
            boolean hasNull = false;
            for (int i = 0; i < comparings.size(); i++) {
                Value value = rows.column(i);
                hasNull |= value.isNull();
                comparings.get(i).addToKey(value, scratch, key, false);
                record.add(value);
            }
            RowBuffer list = hasNull ? withNulls : others;
            if (keys.add(key) && (comparings.size() > 1 || list.count() == 0)) {
                list.add(record);
            }
        }
        if (comparings.size() == 1 && keys.isInMemory()) {
            mapIntegers(keys.table().keys(), scratch);
            texts = listTexts(keys.table().keys(), scratch);
        }
    }

    private ShortText @Nullable [] listTexts(Arena all, Value value) {
        Comparing comparing = comparings.get(0);
        if (all.count() > MAX_LISTED_KEYS
                || comparing.affinity().isNumeric()
                || !comparing.collation().equals(Collation.BINARY)) {
            return null;
        }
        KeyReader reader = new KeyReader();
        List<ShortText> found = new ArrayList<>();
        for (int i = 0; i < all.count(); i++) {
            reader.reset(all.array(), all.start(i), all.length(i));
            if (reader.read(value, false).type() == Value.TEXT) {
                ShortText text = ShortText.of(value);
                if (text == null) {
                    return null;
                }
                found.add(text);
            }
        }
        return found.toArray(new ShortText[0]);
    }

    /** All that a text can be equal to, or null if it must be looked up. */
    public ShortText @Nullable [] texts() {
        return texts;
    }

    private void mapIntegers(Arena all, Value value) {
        KeyReader reader = new KeyReader();
        long[] integers = new long[all.count()];
        int count = 0;
        long greatest = Long.MIN_VALUE;
        least = Long.MAX_VALUE;
        for (int i = 0; i < all.count(); i++) {
            reader.reset(all.array(), all.start(i), all.length(i));
            if (reader.read(value, false).type() == Value.INTEGER) {
                integers[count++] = value.integer();
                least = Math.min(least, value.integer());
                greatest = Math.max(greatest, value.integer());
            }
        }
        long span = greatest - least;
        if (count > 0 && span >= 0 && span < Math.max(MIN_BITS, 128L * count)) {
            bits = new long[(int) (span >>> 6) + 1];
            for (int i = 0; i < count; i++) {
                bits[(int) ((integers[i] - least) >>> 6)] |= 1L << (integers[i] - least);
            }
        }
    }

    /** Whether {@link #bitOf} can be used. */
    public boolean mapsIntegers() {
        return bits.length > 0;
    }

    /** 1 if it has the integer, else 0. */
    public int bitOf(long integer) {
        long distance = integer - least;
        return distance >>> 6 < bits.length && integer >= least
                ? (int) (bits[(int) (distance >>> 6)] >>> distance) & 1
                : 0;
    }

    /** Whether a miss is UNKNOWN. */
    public boolean hasNull() {
        return withNulls.count() > 0;
    }

    @Override
    protected boolean isInMemory() {
        return keys.isInMemory() && withNulls.isInMemory() && others.isInMemory();
    }

    @Override
    protected void discard() {
        keys.clear();
        withNulls.clear();
        others.clear();
        bits = NO_BITS;
        texts = null;
    }
}
