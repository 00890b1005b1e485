package dev.gemel.fulltext.index;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.spill.Allowance;
import dev.gemel.sql.spill.Holder;
import dev.gemel.sql.spill.SpillSpace;
import org.jspecify.annotations.Nullable;

/**
 * The postings of all terms with one prefix. It gathers and sorts them. If the budget has no room for them all, it
 * does that for one <em>window</em> of keys after another.
 */
final class PrefixCursor extends Occurrences implements Holder {
    /** A window may always be this large. */
    private static final long MIN_BYTES = 256 << 10;

    private final IndexReader reader;
    private final Course course;
    private final long flip;
    private final byte[] term;
    private final Cursor cursor;
    private final Allowance allowance;
    private final Postings chunk;
    private Postings window;
    private boolean loaded;
    private long windowFrom;
    private long windowTo;

    // The ordinals of the current row's postings, one for each term.
    private int first;
    private int end;

    PrefixCursor(IndexReader reader, Course course, byte[] term, Cursor cursor, SpillSpace space) {
        this.reader = reader;
        this.course = course;
        this.term = term;
        this.cursor = cursor;
        flip = course.flip;
        allowance = new Allowance(space, this);
        chunk = reader.trees.newPostings();
        window = reader.trees.newPostings();
    }

    @Override
    public void clear() {
        loaded = false;
        window = reader.trees.newPostings();
        allowance.release();
    }

    @Override
    public void rewind() {
        super.rewind();
        end = 0;
    }

    @Override
    protected boolean move(long from) {
        for (long target = from; ; target = windowTo + 1) {
            if (!loaded || target < windowFrom || target > windowTo) {
                // Rows may be asked for in any order, so the first window is the whole if it can be.
                load(loaded ? target : Long.MIN_VALUE);
                if (target > windowTo) {
                    load(target);
                }
            }
            first = window.seek(end, target, flip);
            if (first < window.size) {
                long key = window.key(first, flip);
                end = first + 1;
                while (end < window.size && window.key(end, flip) == key) {
                    end++;
                }
                return key <= course.limit && found(key);
            } else if (windowTo >= course.limit) {
                return false;
            }
        }
    }

    private void load(long from) {
        loaded = false;
        windowFrom = from;
        windowTo = Long.MAX_VALUE;
        window.clear();
        end = 0;
        int shared = term.length - 1;
        for (boolean more = cursor.seekCeiling(term, 0, shared);
                more && Terms.isAt(cursor, term, shared);
                more = cursor.next()) {
            reader.trees.host().step();
            int length = Terms.terminator(cursor.keyArray(), cursor.keyOffset() + shared) + 1 - cursor.keyOffset();
            reader.format.decode(cursor, length, chunk);
            addChunk(reader.changesStoredRows() ? reader.changes(Terms.at(cursor)) : null);
        }
        for (byte[] recent : reader.recentTerms(term, shared)) {
            add(reader.changes(recent), null);
        }
        window.sort();
        loaded = true;
    }

    private void addChunk(@Nullable Postings changes) {
        if ((changes == null || changes.size == 0)
                && chunk.key(0, flip) >= windowFrom
                && chunk.key(chunk.size - 1, flip) <= windowTo) {
            window.addAll(chunk);
            fit();
        } else {
            add(chunk, changes);
        }
    }

    private void add(Postings postings, @Nullable Postings changes) {
        for (int i = postings.seek(0, windowFrom, flip); i < postings.size && postings.key(i, flip) <= windowTo; i++) {
            int index = postings.index(i, flip);
            if (changes == null || !changes.contains(postings.rowids[index])) {
                window.add(postings, index);
            }
        }
        fit();
    }

    /** Halves the window if it has outgrown its memory. */
    private void fit() {
        long bytes = window.sizeBytes();
        if (bytes > MIN_BYTES && windowFrom < windowTo && window.size > 1 && !allowance.covers(bytes)) {
            window.sort();
            long middle = window.key(window.size / 2, flip);
            windowTo = middle > windowFrom ? middle - 1 : middle;
            Postings half = reader.trees.newPostings();
            for (int i = 0; i < window.size && window.key(i, flip) <= windowTo; i++) {
                half.add(window, window.index(i, flip));
            }
            window = half;
        }
    }

    @Override
    public int frequency() {
        int frequency = 0;
        for (int i = first; i < end; i++) {
            frequency += window.frequencies[window.index(i, flip)];
        }
        return frequency;
    }

    @Override
    public int leastLength() {
        return window.leastLength(window.index(first, flip));
    }

    @Override
    public void readPlaces(Places into) {
        for (int i = first; i < end; i++) {
            window.readPlaces(window.index(i, flip), into);
        }
        if (end - first > 1) {
            into.sort();
        }
    }
}
