package dev.gemel.fulltext.index;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.KeyWriter;

/**
 * An entry of the postings tree: some of a term's postings, in the order of their rowids. The key is the {@linkplain
 * Terms term} and the last rowid, as a {@link KeyWriter} writes it. A term's chunks do not overlap, so their keys are
 * its skip list. The value is:
 *
 * <pre>
 * varint   the number of postings
 * varints  the gaps between their rowids, the last gap first
 * for each: a byte, 8 * its length class + min(frequency - 1, 7); from 8 on, the frequency as a varint too
 * for each: a varint for each place
 * </pre>
 *
 * Classes 0, 1, 2, 3, 4, 5 and so on say that the row has at least 1, 2, 3, 4, 6, 8 tokens. That bounds its score with no
 * look at the row. A place's lowest bits, as many as the last column's number takes, say how many columns it is past the
 * place before. The rest is its position, counted from that place if the column is the same. The first counts from 0.
 */
final class Chunk {
    static final int MAX_POSTINGS = 128;

    /** A chunk ends once it has this many places, so that changing it stays cheap. */
    static final int MAX_PLACES = 2048;

    private static final int SMALL_FREQUENCIES = 8;

    private final KeyWriter key = new KeyWriter();
    private final KeyReader reader = new KeyReader();

    /** The key, which is valid until the next call. */
    KeyWriter key(byte[] term, long lastRowid) {
        key.clear();
        key.append(term, 0, term.length);
        key.add(lastRowid);
        return key;
    }

    /** Moves to the term's first chunk that ends at or after a rowid, and returns whether there is one. */
    boolean seek(Cursor cursor, byte[] term, long rowid) {
        key(term, rowid);
        return cursor.seekCeiling(key.array(), 0, key.length()) && Terms.isAt(cursor, term, term.length);
    }

    long lastRowid(Cursor cursor, int termLength) {
        reader.reset(cursor.keyArray(), cursor.keyOffset() + termLength, cursor.keyLength() - termLength);
        return reader.readInteger();
    }

    /** The number of postings in the chunk that a cursor is on. */
    static int size(Cursor cursor) {
        int first = cursor.valueArray()[cursor.valueOffset()];
        return first >= 0 ? first : MAX_POSTINGS;
    }

    void decode(Cursor cursor, int termLength, Postings into) {
        long rowid = lastRowid(cursor, termLength);
        Bytes in = into.places;
        in.load(cursor);
        long size = in.length == 0 ? 0 : in.readVarint();
        if (size < 1 || size > MAX_POSTINGS || 3 * size > in.length) {
            throw IndexState.damaged();
        }
        into.size = (int) size;
        into.ensure(into.size);
        long[] rowids = into.rowids;
        for (int i = into.size - 1; i > 0; i--) {
            rowids[i] = rowid;
            rowid -= in.readVarint();
        }
        rowids[0] = rowid;
        for (int i = 0; i < into.size; i++) {
            int tag = in.array[in.position++] & 0xFF;
            int frequency = tag % SMALL_FREQUENCIES + 1;
            into.lengthClasses[i] = (byte) (tag / SMALL_FREQUENCIES);
            into.frequencies[i] = frequency < SMALL_FREQUENCIES ? frequency : (int) in.readVarint();
        }
        into.placesStartAt(in.position);
    }

    /** Takes postings that are no deletions. */
    static void encode(Postings postings, int from, int to, Bytes out) {
        out.clear();
        out.addVarint(to - from);
        for (int i = to - 1; i > from; i--) {
            out.addVarint(postings.rowids[i] - postings.rowids[i - 1]);
        }
        for (int i = from; i < to; i++) {
            int frequency = postings.frequencies[i];
            out.ensure(1);
            out.array[out.length++] =
                    (byte) (postings.lengthClasses[i] * SMALL_FREQUENCIES + Math.min(frequency, SMALL_FREQUENCIES) - 1);
            if (frequency >= SMALL_FREQUENCIES) {
                out.addVarint(frequency);
            }
        }
        for (int i = from; i < to; i++) {
            postings.copyPlaces(i, out);
        }
    }
}
