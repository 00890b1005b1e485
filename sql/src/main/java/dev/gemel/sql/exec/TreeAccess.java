package dev.gemel.sql.exec;

import dev.gemel.mergetree.Cursor;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.expr.Comparison;
import dev.gemel.sql.expr.Context;
import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Registers;
import dev.gemel.sql.sieve.Sieve;
import dev.gemel.sql.storage.Entry;
import dev.gemel.sql.storage.KeyLayout;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a table through its own tree or through an index, which goes to the table only for a column that it lacks. */
public final class TreeAccess implements Step, Registers.Loader {
    private final Context context;
    private final Registers row;
    private final TableRows table;
    private final @Nullable Index index;
    private final KeyLayout layout;
    private final KeyRange range;
    private final String description;
    private final Entry entry = new Entry();

    /** By column, its term in the index, or -1. */
    private final int[] terms;

    private final boolean backwards;
    private final boolean hasEnd;
    private @Nullable Cursor cursor;
    private @Nullable Sieve sieve;
    private boolean inRange;
    private boolean fetched;

    /** The connection's count of changes when the index entry was read, or -1 if it was writing then. */
    private long changesAtEntry;

    public TreeAccess(
            Context context,
            Registers row,
            TableRows table,
            @Nullable Index index,
            KeyLayout layout,
            KeyRange range,
            String description) {
        this.context = context;
        this.row = row;
        this.table = table;
        this.index = index;
        this.layout = layout;
        this.range = range;
        this.description = description;
        this.backwards = range.isBackwards();
        this.hasEnd = range.hasEnd();
        this.terms = new int[index == null ? 0 : table.table().columns().size() + 1];
        for (int column = 0; column < terms.length; column++) {
            terms[column] = layout.termOf(column);
        }
    }

    /** Lets the scan leave out rows that fail one of the conditions, or for which {@code cutoff} is false. */
    public void sift(List<Expr> conditions, @Nullable Comparison cutoff) {
        if (index == null && !backwards && !range.isPoint() && (cutoff != null || !conditions.isEmpty())) {
            sieve = new Sieve(row, table.layout(), conditions, cutoff);
        }
    }

    @Override
    public void open() {
        inRange = false;
        range.open();
    }

    @Override
    public boolean next() {
        Cursor at = cursor;
        if (at == null) {
            at = index == null ? table.cursor() : context.cursor(table.table().temp(), index.treeId());
            cursor = at;
        }
        if (!(inRange && step(at) && (!hasEnd || isWithin(at))) && !nextStretch(at)) {
            return false;
        }
        if (index == null) {
            table.take(at);
            row.moveTo(table);
        } else {
            boolean writing = context.isWriting(table.table().temp());
            entry.take(at, true, writing);
            changesAtEntry = writing ? -1 : context.totalChanges();
            fetched = false;
            row.moveTo(this);
        }
        return true;
    }

    private boolean step(Cursor at) {
        return sieve != null ? sieve.next(at) : backwards ? at.previous() : at.next();
    }

    @CompiledAlone
    private boolean nextStretch(Cursor at) {
        if (sieve != null) {
            sieve.restart();
        }
        if (inRange && hasEnd) {
            endStretch(at);
        }
        inRange = false;
        while (range.next()) {
            if (range.isPoint()) {
                if (at.seek(range.low.array(), 0, range.low.length())) {
                    return true;
                }
            } else if ((backwards
                            ? at.seekLower(range.high.array(), 0, range.high.length())
                            : at.seekCeiling(range.low.array(), 0, range.low.length()))
                    && isWithin(at)) {
                inRange = true;
                return true;
            } else {
                endStretch(at);
            }
        }
        return false;
    }

    /** Keeps a concurrent transaction from depending on the key that ended the stretch, or on the gap before it. */
    private void endStretch(Cursor at) {
        KeyWriter end = backwards ? range.low : range.high;
        at.endScanAt(end.array(), 0, end.length());
    }

    private boolean isWithin(Cursor at) {
        KeyWriter end = backwards ? range.low : range.high;
        int offset = at.keyOffset();
        return (Arrays.compareUnsigned(at.keyArray(), offset, offset + at.keyLength(), end.array(), 0, end.length())
                        < 0)
                != backwards;
    }

    @Override
    public void load(int column, Value into) {
        int term = terms[column];
        if (term >= 0) {
            entry.readTerm(layout, term, term, into);
            return;
        }
        if (!fetched) {
            int start = layout.tableKeyOffset(entry.key());
            // The row may have been deleted or rolled back since the index was read.
            if (!table.seek(entry.keyArray(), start, entry.keyEnd() - start)
                    && changesAtEntry == context.totalChanges()
                    && !context.isWriting(table.table().temp())) {
                throw new SqlException(
                        SqlException.Kind.CORRUPT,
                        "database disk image is malformed: index "
                                + Objects.requireNonNull(index).name() + " has an entry for a row that is missing");
            }
            fetched = true;
        }
        table.load(column, into);
    }

    @Override
    public void explain(Explanation out, int parent) {
        out.add(parent, description);
    }
}
