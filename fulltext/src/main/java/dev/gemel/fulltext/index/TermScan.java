package dev.gemel.fulltext.index;

import dev.gemel.mergetree.Cursor;
import java.util.Arrays;
import java.util.List;

/** Goes through the terms of an index in order. All rows of one may have been deleted. */
public final class TermScan {
    private final Cursor cursor;
    private final TermCursor occurrences;
    private final List<byte[]> recent;
    private int nextRecent;
    private byte[] term;
    private boolean started;

    /** It starts at {@code low} or the next term after that, and keeps to its kind. */
    public TermScan(IndexReader reader, byte[] low) {
        cursor = reader.cursor();
        occurrences = new TermCursor(reader, new Course(false), cursor);
        recent = reader.recentTerms(low, 1);
        term = low;
        cursor.seekCeiling(low, 0, low.length);
    }

    public boolean next() {
        while (started && cursor.valid() && Terms.isAt(cursor, term, term.length)) {
            cursor.next();
        }
        started = true;
        byte[] stored = cursor.valid() && Terms.isAt(cursor, term, 1) ? Terms.at(cursor) : null;
        int order = nextRecent == recent.size()
                ? -1
                : stored == null ? 1 : Arrays.compareUnsigned(stored, recent.get(nextRecent));
        if (order >= 0) {
            term = recent.get(nextRecent++);
        } else if (stored != null) {
            term = stored;
        } else {
            return false;
        }
        occurrences.open(term, order <= 0);
        return true;
    }

    public byte[] term() {
        return term;
    }

    /** The rows of the current term. Their first seek must be for the least key. */
    public Occurrences occurrences() {
        return occurrences;
    }
}
