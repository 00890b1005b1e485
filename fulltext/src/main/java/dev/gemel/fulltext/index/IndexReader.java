package dev.gemel.fulltext.index;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.spill.SpillSpace;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads an index as its transaction sees it. Every change shows in the {@link IndexState}, so that is the one read that
 * a transaction must count; the other cursors only peek.
 */
public final class IndexReader {
    private static final int MAX_SPARE_CURSORS = 16;

    final IndexTrees trees;
    final Chunk format = new Chunk();
    private final Cursor log;
    private final Sizes sizes;
    private final Postings none;
    private final IndexState state = new IndexState();

    /** A tree's cursor is dear to make, so each search takes those of the last. */
    private final List<Cursor> cursors = new ArrayList<>();

    private final List<PrefixCursor> prefixCursors = new ArrayList<>();
    private int cursorsInUse;
    private @Nullable RecentTerms recent;
    private boolean changesStoredRows;
    private boolean current;

    public IndexReader(IndexTrees trees) {
        this.trees = trees;
        log = trees.log().cursor();
        sizes = new Sizes(trees.sizes().peekingCursor(), trees.columns());
        none = trees.newPostings();
    }

    /** Catches up with the transaction. Returns true if the cursors that it has made can no longer be used. */
    public boolean refresh() {
        if (!state.read(log) && current) {
            return false;
        }
        release();
        if (state.fields[IndexState.ENTRIES] > 0) {
            recent = RecentCache.share(trees, state);
            changesStoredRows = recent.leastRowid() <= highest();
        }
        current = true;
        return true;
    }

    /** Lets go of all that is large. It must be refreshed before it is used again. */
    public void release() {
        dropCursors();
        current = false;
        recent = null;
        changesStoredRows = false;
    }

    /** Ends the use of the cursors that it has made. */
    public void dropCursors() {
        for (PrefixCursor cursor : prefixCursors) {
            cursor.clear();
        }
        prefixCursors.clear();
        while (cursors.size() > MAX_SPARE_CURSORS) {
            cursors.remove(cursors.size() - 1);
        }
        cursorsInUse = 0;
    }

    public int columns() {
        return trees.columns();
    }

    public long rows() {
        return state.fields[IndexState.ROWS];
    }

    public long tokens() {
        return state.fields[IndexState.TOKENS];
    }

    public Sizes sizes() {
        return sizes;
    }

    /** The rows that have a {@linkplain Terms term}. */
    public Occurrences term(byte[] term, Course course) {
        TermCursor cursor = new TermCursor(this, course, cursor());
        cursor.open(term);
        return cursor;
    }

    /** The rows that have a token which starts with that of a term. */
    public Occurrences prefix(byte[] term, Course course, SpillSpace space) {
        for (int characters : trees.prefixes()) {
            if (Terms.afterCharacters(term, 1, characters) == term.length - 1) {
                byte[] indexed = term.clone();
                indexed[0] = Terms.PREFIX;
                return term(indexed, course);
            }
        }
        PrefixCursor cursor = new PrefixCursor(this, course, term, cursor(), space);
        prefixCursors.add(cursor);
        return cursor;
    }

    Cursor cursor() {
        if (cursorsInUse == cursors.size()) {
            cursors.add(trees.postings().peekingCursor());
        }
        return cursors.get(cursorsInUse++);
    }

    long highest() {
        return state.fields[IndexState.HIGHEST];
    }

    /** Whether a change in the log may concern a row that is in a chunk. */
    boolean changesStoredRows() {
        return changesStoredRows;
    }

    Postings changes(byte[] term) {
        return recent == null ? none : recent.changes(term, (int) state.fields[IndexState.ENTRIES]);
    }

    List<byte[]> recentTerms(byte[] low, int shared) {
        return recent == null ? List.of() : recent.termsFrom(low, shared);
    }
}
