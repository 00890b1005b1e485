package dev.gemel.fulltext.index;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.value.KeyWriter;
import org.jspecify.annotations.Nullable;

/** The postings of one term: its chunks, and over them the changes that are still in the log. */
final class TermCursor extends Occurrences {
    /** A seek costs more than stepping over this many chunks. */
    private static final int MAX_STEPS = 12;

    private final IndexReader reader;
    private final Course course;
    private final long flip;
    private final Cursor cursor;
    private final Chunk format;
    private final Postings chunk;
    private byte[] term = {};
    private Postings changes;
    private int chunkAt;
    private int changesAt;

    /** The chunk has all stored keys from this one to its last. If it is empty, there are none from here on. */
    private long chunkFrom;

    private boolean loaded;

    /** Whether the tree's cursor is on the term's first chunk, which is not loaded yet. */
    private boolean onFirst;

    private @Nullable PlaceFilter filter;
    private Postings current;
    private int index;

    /** Whether it is in the chunk, which alone then has all keys up to {@link #runEnd}. */
    private boolean inRun;

    private long runEnd;

    TermCursor(IndexReader reader, Course course, Cursor cursor) {
        this.reader = reader;
        this.course = course;
        this.cursor = cursor;
        flip = course.flip;
        format = reader.format;
        chunk = reader.trees.newPostings();
        changes = chunk;
        current = chunk;
    }

    void open(byte[] newTerm) {
        term = newTerm;
        changes = reader.changes(term);
        loaded = false;
        onFirst = false;
        rewind();
    }

    /** For a scan, whose cursor is on the term's first chunk if it has any. */
    void open(byte[] newTerm, boolean stored) {
        open(newTerm);
        onFirst = stored;
        loaded = !stored;
        chunk.size = 0;
        chunkFrom = Long.MIN_VALUE;
    }

    @Override
    public void rewind() {
        super.rewind();
        inRun = false;
        chunkAt = 0;
        changesAt = 0;
    }

    @Override
    public void prefer(PlaceFilter wanted) {
        filter = wanted;
    }

    @Override
    protected boolean move(long target) {
        if (inRun && target <= runEnd) {
            long[] rowids = chunk.rowids;
            int step = (int) flip | 1;
            int at = index;
            while ((rowids[at] ^ flip) < target) {
                at += step;
            }
            while (filter != null && (rowids[at] ^ flip) < runEnd && !chunk.hasPlace(at, filter)) {
                at += step;
            }
            index = at;
            if ((rowids[at] ^ flip) <= runEnd) {
                return found(rowids[at] ^ flip);
            }
        }
        return merge(target);
    }

    /** Finds the next key in the chunks and the changes together. */
    private boolean merge(long from) {
        inRun = false;
        for (long target = from; ; ) {
            if (!loaded || target < chunkFrom || (chunk.size > 0 && target > chunk.key(chunk.size - 1, flip))) {
                load(target);
            }
            chunkAt = chunk.seek(chunkAt, target, flip);
            changesAt = changes.seek(changesAt, target, flip);
            boolean stored = chunkAt < chunk.size;
            if (changesAt < changes.size && (!stored || changes.key(changesAt, flip) <= chunk.key(chunkAt, flip))) {
                current = changes;
                index = changes.index(changesAt, flip);
            } else if (stored) {
                current = chunk;
                index = chunk.index(chunkAt, flip);
                inRun = true;
                runEnd = Math.min(course.limit, chunk.key(chunk.size - 1, flip));
                runEnd = changesAt < changes.size ? Math.min(runEnd, changes.key(changesAt, flip) - 1) : runEnd;
            } else {
                return false;
            }
            long key = current.rowids[index] ^ flip;
            if (current.frequencies[index] > 0 || key >= course.limit) {
                return current.frequencies[index] > 0 && key <= course.limit && found(key);
            }
            target = key + 1;
        }
    }

    private void load(long target) {
        reader.trees.host().step();
        boolean onward = loaded && target >= chunkFrom;
        loaded = false;
        if (!(flip == 0 ? loadAscending(target, onward) : loadDescending(~target, onward))) {
            chunk.size = 0;
        }
        loaded = true;
        onFirst = false;
        chunkFrom = chunk.size == 0 ? target : Math.min(target, chunk.key(0, flip));
        chunkAt = 0;
    }

    private boolean loadAscending(long rowid, boolean onward) {
        boolean there = onFirst;
        if (onward) {
            double last = (double) chunk.rowids[chunk.size - 1];
            boolean near = (double) rowid - last <= MAX_STEPS * (last - (double) chunk.rowids[0] + 1)
                    || chunk.size < MAX_STEPS;
            for (int i = 0; near && !there && i < MAX_STEPS; i++) {
                if (!cursor.next() || !Terms.isAt(cursor, term, term.length)) {
                    return false;
                }
                there = format.lastRowid(cursor, term.length) >= rowid;
            }
        }
        return (there || format.seek(cursor, term, rowid)) && decode();
    }

    /** Loads the chunk with the greatest rowid up to this one. */
    private boolean loadDescending(long rowid, boolean onward) {
        for (int i = 0; onward && i < 2; i++) {
            if (!cursor.previous() || !Terms.isAt(cursor, term, term.length)) {
                return false;
            } else if (decode() && chunk.rowids[0] <= rowid) {
                return true;
            }
        }
        if (rowid < Long.MAX_VALUE && format.seek(cursor, term, rowid) && decode() && chunk.rowids[0] <= rowid) {
            return true;
        }
        KeyWriter key = format.key(term, rowid);
        return cursor.seekFloor(key.array(), 0, key.length()) && Terms.isAt(cursor, term, term.length) && decode();
    }

    private boolean decode() {
        format.decode(cursor, term.length, chunk);
        return true;
    }

    /** Unless a change can fall in a chunk, none is decoded. */
    @Override
    public long count() {
        if (changes.size > 0 && changes.rowids[0] <= reader.highest()) {
            return super.count();
        }
        long count = 0;
        for (int i = 0; i < changes.size; i++) {
            count += changes.frequencies[i] > 0 ? 1 : 0;
        }
        loaded = false;
        inRun = false;
        for (boolean more = cursor.seekCeiling(term, 0, term.length);
                more && Terms.isAt(cursor, term, term.length);
                more = cursor.next()) {
            count += Chunk.size(cursor);
        }
        return count;
    }

    @Override
    public int frequency() {
        return current.frequencies[index];
    }

    @Override
    public int leastLength() {
        return current.leastLength(index);
    }

    @Override
    public void readPlaces(Places into) {
        current.readPlaces(index, into);
    }
}
