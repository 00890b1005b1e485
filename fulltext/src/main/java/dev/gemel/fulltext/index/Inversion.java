package dev.gemel.fulltext.index;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.sql.value.KeyWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Writes to the postings tree. Rows past its highest rowid become new chunks, and nothing is read for them. A change to
 * any other row rewrites the chunk that it falls in, so the tree holds no garbage that the store cannot see.
 */
final class Inversion {
    /** Reading a tree between blind writes to it is slow, so writes that follow reads are held back up to this size. */
    private static final int MAX_HELD_BYTES = 1 << 20;

    private final IndexTrees trees;
    private final WriteMode mode;
    private final Cursor cursor;
    private final Chunk format = new Chunk();
    private final Postings chunk;
    private final Postings merged;
    private final Bytes value = new Bytes();

    /** Keys and their values in turn. An empty value is a deletion. */
    private final List<byte[]> held = new ArrayList<>();

    private int heldBytes;
    private boolean reads;

    Inversion(IndexTrees trees, WriteMode mode) {
        this.trees = trees;
        this.mode = mode;
        cursor = trees.postings().peekingCursor();
        chunk = trees.newPostings();
        merged = trees.newPostings();
    }

    /** Applies all of the log, and returns the highest rowid after that. */
    long apply(IndexState state) {
        RecentTerms recent = RecentCache.take(trees, state);
        int visible = (int) state.fields[IndexState.ENTRIES];
        long highest = state.fields[IndexState.HIGHEST];
        long newHighest = highest;
        reads = recent.leastRowid() <= highest;
        Postings changes = trees.newPostings();
        for (int number = 0, count = recent.termCount(); number < count; number++) {
            byte[] term = recent.changes(number, visible, changes);
            int next = 0;
            while (next < changes.size
                    && changes.rowids[next] <= highest
                    && format.seek(cursor, term, changes.rowids[next])) {
                next = change(term, changes, next);
            }
            merged.clear();
            for (; next < changes.size; next++) {
                merged.add(changes, next);
            }
            newHighest = merged.size == 0 ? newHighest : Math.max(newHighest, merged.rowids[merged.size - 1]);
            write(term);
        }
        release();
        return newHighest;
    }

    /** Applies the changes that fall in the cursor's chunk, and returns the first that does not. */
    private int change(byte[] term, Postings changes, int from) {
        format.decode(cursor, term.length, chunk);
        merged.clear();
        int next = from;
        for (int i = 0; i < chunk.size; i++) {
            boolean replaced = false;
            for (; next < changes.size && changes.rowids[next] <= chunk.rowids[i]; next++) {
                replaced = changes.rowids[next] == chunk.rowids[i];
                merged.add(changes, next);
            }
            if (!replaced) {
                merged.add(chunk, i);
            }
        }
        long last = chunk.rowids[chunk.size - 1];
        if (merged.size == 0 || merged.rowids[merged.size - 1] != last) {
            delete(term, last);
        } else if (merged.size == chunk.size) {
            Chunk.encode(merged, 0, merged.size, value);
            if (Arrays.equals(value.array, 0, value.length, chunk.places.array, 0, chunk.places.length)) {
                return next;
            }
        }
        write(term);
        return next;
    }

    /** Writes {@link #merged} as chunks of about one size. */
    private void write(byte[] term) {
        int chunks = (merged.size + Chunk.MAX_POSTINGS - 1) / Chunk.MAX_POSTINGS;
        for (int from = 0, to = 0; from < merged.size; from = to) {
            int most = Math.min(merged.size, from + (merged.size + chunks - 1) / chunks);
            for (long places = 0; to < most && places < Chunk.MAX_PLACES; to++) {
                places += merged.frequencies[to];
            }
            Chunk.encode(merged, from, to, value);
            KeyWriter key = format.key(term, merged.rowids[to - 1]);
            if (reads) {
                hold(key, value.toBytes());
            } else {
                trees.postings().put(key.array(), 0, key.length(), value.array, 0, value.length, mode);
            }
        }
    }

    private void delete(byte[] term, long lastRowid) {
        hold(format.key(term, lastRowid), new byte[0]);
    }

    private void hold(KeyWriter key, byte[] bytes) {
        held.add(key.toBytes());
        held.add(bytes);
        heldBytes += key.length() + bytes.length + 48;
        if (heldBytes > MAX_HELD_BYTES) {
            release();
        }
    }

    private void release() {
        for (int i = 0; i < held.size(); i += 2) {
            if (held.get(i + 1).length == 0) {
                trees.postings().delete(held.get(i), mode);
            } else {
                trees.postings().put(held.get(i), held.get(i + 1), mode);
            }
        }
        held.clear();
        heldBytes = 0;
    }

    /** Joins neighbouring chunks of a term wherever they fit in one. */
    void pack() {
        reads = true;
        merged.clear();
        byte[] term = {};
        int joined = 0;
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            trees.host().step();
            byte[] own = Terms.at(cursor);
            format.decode(cursor, own.length, chunk);
            if (Arrays.equals(own, term)
                    && merged.size + chunk.size <= Chunk.MAX_POSTINGS
                    && merged.places.length + chunk.places.length <= Chunk.MAX_PLACES) {
                delete(term, merged.rowids[merged.size - 1]);
                joined++;
            } else {
                if (joined > 0) {
                    write(term);
                }
                merged.clear();
                term = own;
                joined = 0;
            }
            merged.addAll(chunk);
        }
        if (joined > 0) {
            write(term);
        }
        release();
    }
}
