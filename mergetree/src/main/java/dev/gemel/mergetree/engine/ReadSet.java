package dev.gemel.mergetree.engine;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.meta.MetaTree;
import dev.gemel.mergetree.view.TreeState;
import dev.gemel.mergetree.view.View;
import dev.gemel.pager.jit.CompiledAlone;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The key ranges, gaps included, that a transaction has read without the write lock. Every reader notes them, so that
 * costs one copy of a key for a seek, and nothing for a step: see {@link ReadTrail}.
 */
final class ReadSet {
    /** Stands for a range that is not noted, since the transaction has the lock or has read all of the tree. */
    static final int NONE = -1;

    // Which values of a range were not looked at. The presence of their keys always counts.
    static final int ALL_VALUES = 0;
    static final int NOT_LOWEST_VALUE = 1;
    static final int NOT_HIGHEST_VALUE = 2;
    static final int NO_VALUES = 3;

    /** Past this many ranges, or this many bytes of keys, whole trees stand in for them. */
    private static final int MAX_RANGES = 50_000;

    private static final int MAX_KEY_BYTES = 4 << 20;
    private static final int KEPT_RANGES = 256;
    private static final int KEPT_KEY_BYTES = 8 << 10;

    // A range's fields. Its keys lie in the arena, and a high key of negative length is no bound.
    private static final int LOW_AT = 0;
    private static final int LOW_LENGTH = 1;
    private static final int HIGH_AT = 2;
    private static final int HIGH_LENGTH = 3;
    private static final int VALUES = 4;
    private static final int FIELDS = 5;

    private static final long[] NO_TREES = {};
    private static final int[] NO_FIELDS = {};
    private static final byte[] NO_KEYS = {};

    /** Changes whenever the numbers of ranges lose their meaning. Trails add their own state to it. */
    int generation = ReadTrail.STATES;

    private final View view;

    /** The trails that have a range whose end is wherever their cursor is. */
    private final List<ReadTrail> trails = new ArrayList<>();

    private final Set<Long> wholeTrees = new HashSet<>();
    private long[] trees = NO_TREES;
    private int[] fields = NO_FIELDS;
    private byte[] arena = NO_KEYS;
    private int count;
    private int arenaBytes;
    /** The range whose high key is the last in the arena. */
    private int lastHighOf = NONE;

    private boolean everything;

    ReadSet(View view) {
        this.view = view;
    }

    /** Forgets all reads. It allocates nothing. */
    void clear() {
        forgetRanges();
        everything = false;
        if (!wholeTrees.isEmpty()) {
            wholeTrees.clear();
        }
        if (trees.length > KEPT_RANGES || arena.length > KEPT_KEY_BYTES) {
            trees = NO_TREES;
            fields = NO_FIELDS;
            arena = NO_KEYS;
        }
    }

    private void forgetRanges() {
        generation += ReadTrail.STATES;
        count = 0;
        arenaBytes = 0;
        lastHighOf = NONE;
        if (!trails.isEmpty()) {
            trails.clear();
        }
    }

    /** For a read that no range describes. Any commit may then have changed it. */
    void addEverything() {
        everything = true;
    }

    boolean hasEverything() {
        return everything;
    }

    void addWhole(TreeState tree) {
        if (!view.pages.isWriter()) {
            wholeTrees.add(tree.id);
        }
    }

    /** Notes all keys of a tree, as a range for the caller to narrow. It may change the {@link #generation}. */
    int add(TreeState tree) {
        if (view.pages.isWriter() || (!wholeTrees.isEmpty() && wholeTrees.contains(tree.id))) {
            return NONE;
        } else if (count == trees.length || arenaBytes > MAX_KEY_BYTES) {
            makeRoom();
        }
        int at = count * FIELDS;
        trees[count] = tree.id;
        fields[at + LOW_AT] = 0;
        fields[at + LOW_LENGTH] = 0;
        fields[at + HIGH_LENGTH] = -1;
        fields[at + VALUES] = ALL_VALUES;
        return count++;
    }

    /** Notes a range whose bounds are known. Null is no bound. */
    int add(TreeState tree, byte @Nullable [] low, byte @Nullable [] high) {
        int range = add(tree);
        if (range != NONE && low != null) {
            setLow(range, low, 0, low.length, true);
        }
        if (range != NONE && high != null) {
            setHigh(range, high, 0, high.length, false);
        }
        return range;
    }

    @CompiledAlone
    private void makeRoom() {
        if (count < MAX_RANGES && arenaBytes <= MAX_KEY_BYTES) {
            int capacity = Math.min(MAX_RANGES, Math.max(8, 4 * count));
            fields = Arrays.copyOf(fields, capacity * FIELDS);
            trees = Arrays.copyOf(trees, capacity);
            return;
        }
        for (int i = 0; i < count; i++) {
            if (i == 0 || trees[i] != trees[i - 1]) {
                wholeTrees.add(trees[i]);
            }
        }
        forgetRanges();
    }

    void follow(ReadTrail trail) {
        trails.add(trail);
    }

    /** Narrows a range to one key, whose value has not been looked at yet. */
    void setKey(int range, byte[] key, int offset, int length) {
        int at = store(key, offset, length);
        int base = range * FIELDS;
        fields[base + LOW_AT] = at;
        fields[base + LOW_LENGTH] = length;
        fields[base + HIGH_AT] = at;
        fields[base + HIGH_LENGTH] = length + 1;
        fields[base + VALUES] = NO_VALUES;
    }

    void setLow(int range, byte[] key, int offset, int length, boolean inclusive) {
        fields[range * FIELDS + LOW_AT] = store(key, offset, length);
        fields[range * FIELDS + LOW_LENGTH] = inclusive ? length : length + 1;
    }

    /** A scan may do this for each of its batches, so the key takes the place of the last if that is on top. */
    void setHigh(int range, byte[] key, int offset, int length, boolean inclusive) {
        if (lastHighOf == range) {
            arenaBytes = fields[range * FIELDS + HIGH_AT];
        }
        fields[range * FIELDS + HIGH_AT] = store(key, offset, length);
        fields[range * FIELDS + HIGH_LENGTH] = inclusive ? length + 1 : length;
        lastHighOf = range;
    }

    /** Takes away one of a range's bounds. */
    void setOpen(int range, boolean high) {
        fields[range * FIELDS + (high ? HIGH_LENGTH : LOW_LENGTH)] = high ? -1 : 0;
    }

    void setValues(int range, int which) {
        fields[range * FIELDS + VALUES] = which;
    }

    /** A zero follows each key, which makes its successor. */
    private int store(byte[] key, int offset, int length) {
        int at = arenaBytes;
        lastHighOf = NONE;
        if (length >= arena.length - at) {
            arena = Arrays.copyOf(arena, at + length + Math.max(256, Math.min(3 * at, MAX_KEY_BYTES / 4)));
        }
        System.arraycopy(key, offset, arena, at, length);
        arena[at + length] = 0;
        arenaBytes = at + length + 1;
        return at;
    }

    /** Fixes the ends of the ranges that cursors are still in. Call it before {@link #describe}. */
    void settle() {
        for (int i = 0; i < trails.size(); i++) {
            trails.get(i).settle();
        }
    }

    /** What the ranges, and the properties, hold in a view's snapshot. */
    Fingerprint describe(View snapshot) {
        Fingerprint print = new Fingerprint();
        RangeReader reader = new RangeReader(snapshot, print);
        reader.describeWhole(MetaTree.PROPERTY_TREE);
        for (long tree : wholeTrees) {
            reader.describeWhole(tree);
        }
        for (int i = 0; i < count; i++) {
            if (wholeTrees.isEmpty() || !wholeTrees.contains(trees[i])) {
                int at = i * FIELDS;
                reader.describe(
                        trees[i],
                        fields[at + LOW_AT],
                        fields[at + LOW_LENGTH],
                        fields[at + HIGH_AT],
                        fields[at + HIGH_LENGTH],
                        fields[at + VALUES]);
            }
        }
        return print;
    }

    private final class RangeReader {
        private static final int END_OF_RANGE = -1;
        private static final int NO_TREE = -2;

        private final View snapshot;
        private final Fingerprint print;
        private final Map<Long, Cursor> cursors = new HashMap<>();

        RangeReader(View snapshot, Fingerprint print) {
            this.snapshot = snapshot;
            this.print = print;
        }

        void describeWhole(long tree) {
            describe(tree, 0, 0, 0, -1, ALL_VALUES);
        }

        void describe(long id, int lowAt, int lowLength, int highAt, int highLength, int values) {
            TreeState tree = snapshot.tree(id).sync();
            if (!tree.exists()) {
                print.add(NO_TREE);
                return;
            }
            Cursor cursor = cursors.get(tree.id);
            if (cursor == null) {
                cursor = new TreeCursor(null, tree);
                cursors.put(tree.id, cursor);
            }
            boolean single = lowLength > 0 && highAt == lowAt && highLength == lowLength + 1;
            boolean more = single ? cursor.seek(arena, lowAt, lowLength) : cursor.seekCeiling(arena, lowAt, lowLength);
            while (more && (highLength < 0 || compare(cursor, highAt, highLength) < 0)) {
                print.add(cursor.keyArray(), cursor.keyOffset(), cursor.keyLength());
                boolean unread = values == NO_VALUES
                        || (values == NOT_LOWEST_VALUE && compare(cursor, lowAt, lowLength) == 0)
                        || (values == NOT_HIGHEST_VALUE && compare(cursor, highAt, highLength - 1) == 0);
                if (!unread) {
                    print.add(cursor.valueArray(), cursor.valueOffset(), cursor.valueLength());
                }
                more = !single && cursor.next();
            }
            cursor.reset();
            print.add(END_OF_RANGE);
        }

        private int compare(Cursor cursor, int at, int length) {
            int from = cursor.keyOffset();
            return Arrays.compareUnsigned(cursor.keyArray(), from, from + cursor.keyLength(), arena, at, at + length);
        }
    }
}
