package dev.gemel.fulltext;

import dev.gemel.fulltext.index.IndexReader;
import dev.gemel.fulltext.index.Occurrences;
import dev.gemel.fulltext.index.Places;
import dev.gemel.fulltext.index.TermScan;
import dev.gemel.fulltext.index.Terms;
import dev.gemel.fulltext.query.Detail;
import dev.gemel.sql.spill.Holder;
import dev.gemel.sql.table.Argument;
import dev.gemel.sql.table.ColumnConstraint;
import dev.gemel.sql.table.CursorHost;
import dev.gemel.sql.table.TableCursor;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows of a {@link Vocabulary}. What the {@code detail} option would have FTS5 forget is NULL. */
final class VocabularyCursor implements TableCursor, Registers.Loader, Holder {
    private final Options options;
    private final Vocabulary.Level level;
    private final List<ColumnConstraint> bounds;
    private final @Nullable Argument[] arguments;
    private final CursorHost host;
    private final IndexReader reader;
    private final Places places = new Places();

    // For the current term: its rows and its instances, in each column or else in the first element.
    private final long[] rows;
    private final long[] counts;

    private @Nullable TermScan scan;
    private byte[] term = {};
    private byte @Nullable [] lastTerm;
    private boolean held;
    private int writeEpoch;
    private boolean inTerm;

    /** The index in {@link #rows}, or for instances in {@link #places}. */
    private int at;

    private long document;
    private long rowid;

    VocabularyCursor(
            OpenTable table,
            Vocabulary.Level level,
            List<ColumnConstraint> bounds,
            @Nullable Argument[] arguments,
            CursorHost host) {
        this.options = table.options;
        this.level = level;
        this.bounds = bounds;
        this.arguments = arguments;
        this.host = host;
        reader = new IndexReader(table.index);
        rows = new long[level == Vocabulary.Level.COL && options.detail != Detail.NONE ? options.columns.size() : 1];
        counts = new long[rows.length];
    }

    /** The bounds include their ends, and one that is no text is left out: the query tests them again. */
    @Override
    public void open() {
        if (!held) {
            host.hold(this);
            held = true;
        }
        term = Terms.of(new byte[0], 0);
        lastTerm = null;
        for (ColumnConstraint bound : bounds) {
            Value value = Objects.requireNonNull(arguments[bound.argument()]).value(0);
            if (value.type() == Value.TEXT) {
                byte[] edge = Terms.of(value.asBytes(), value.length());
                boolean upper =
                        bound.kind() == ColumnConstraint.Kind.LESS || bound.kind() == ColumnConstraint.Kind.LESS_EQUAL;
                term = upper ? term : edge;
                lastTerm = upper || bound.isEquality() ? edge : lastTerm;
            }
        }
        inTerm = false;
        rowid = 0;
        restart();
    }

    private TermScan restart() {
        writeEpoch = host.writeEpoch();
        reader.refresh();
        reader.dropCursors();
        scan = new TermScan(reader, term);
        return scan;
    }

    @Override
    public boolean next() {
        rowid++;
        while (!inTerm || !nextInTerm()) {
            if (!nextTerm()) {
                return false;
            }
        }
        return true;
    }

    private boolean nextTerm() {
        boolean resumes = inTerm && writeEpoch != host.writeEpoch();
        TermScan terms = resumes ? restart() : Objects.requireNonNull(scan);
        boolean more = terms.next();
        if (resumes && more && Arrays.equals(terms.term(), term)) {
            more = terms.next();
        }
        term = terms.term();
        if (!more || (lastTerm != null && Arrays.compareUnsigned(term, lastTerm) > 0)) {
            return false;
        }
        inTerm = true;
        at = -1;
        Occurrences each = terms.occurrences();
        boolean found = each.seek(Long.MIN_VALUE);
        if (level == Vocabulary.Level.INSTANCE) {
            readPlaces(each, found);
            return true;
        }
        Arrays.fill(rows, 0);
        Arrays.fill(counts, 0);
        for (; found; found = each.next()) {
            count(each);
        }
        return true;
    }

    private void count(Occurrences each) {
        if (rows.length == 1) {
            rows[0]++;
            counts[0] += each.frequency();
            return;
        }
        readPlaces(each, true);
        for (int i = 0; i < places.size(); i++) {
            counts[Places.column(places.get(i))]++;
            rows[Places.column(places.get(i))] += startsColumn(i) ? 1 : 0;
        }
    }

    private void readPlaces(Occurrences each, boolean found) {
        places.truncate(0);
        if (found) {
            document = each.key();
            each.readPlaces(places);
        }
    }

    private boolean startsColumn(int index) {
        return index == 0 || Places.column(places.get(index)) != Places.column(places.get(index - 1));
    }

    private boolean nextInTerm() {
        if (level != Vocabulary.Level.INSTANCE) {
            do {
                at++;
            } while (at < rows.length && rows[at] == 0);
            return at < rows.length;
        }
        do {
            at++;
        } while (at > 0
                && at < places.size()
                && options.detail != Detail.FULL
                && (options.detail == Detail.NONE || !startsColumn(at)));
        if (at >= places.size()) {
            Occurrences each = Objects.requireNonNull(scan).occurrences();
            readPlaces(each, each.next());
            at = 0;
        }
        return at < places.size();
    }

    @Override
    public Registers.Loader row() {
        return this;
    }

    @Override
    public void load(int column, Value into) {
        boolean instance = level == Vocabulary.Level.INSTANCE;
        int last = level == Vocabulary.Level.ROW ? 2 : 3;
        if (column == 0) {
            byte[] token = Terms.tokenOf(term);
            into.point(Value.TEXT, token, 0, token.length);
        } else if (column > last) {
            into.setLong(rowid);
        } else if (column == last) {
            into.setObject(
                    options.detail != Detail.FULL
                            ? null
                            : instance ? (long) Places.position(places.get(at)) : counts[at]);
        } else if (column == (instance ? 1 : last - 1)) {
            into.setLong(instance ? document : rows[at]);
        } else {
            into.setObject(
                    options.detail == Detail.NONE
                            ? null
                            : options.columns.get(instance ? Places.column(places.get(at)) : at));
        }
    }

    @Override
    public long entriesRead() {
        return rowid;
    }

    @Override
    public void clear() {
        held = false;
        scan = null;
        reader.release();
    }
}
