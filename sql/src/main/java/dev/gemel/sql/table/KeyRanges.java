package dev.gemel.sql.table;

import dev.gemel.mergetree.Cursor;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.spill.KeyList;
import dev.gemel.sql.spill.SpillSpace;
import dev.gemel.sql.storage.KeyLayout;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns a search's bounds into stretches of keys, in the order of the scan. It counts through the listed and skipped
 * terms as an odometer does, with the last turning fastest.
 */
final class KeyRanges {
    /** The present stretch: from {@code low} up to but not including {@code high}. Of a whole key only {@code low} is set. */
    final KeyWriter low = new KeyWriter();

    final KeyWriter high = new KeyWriter();

    private final KeyLayout layout;
    private final KeyBounds bounds;
    private final boolean backwards;
    private final boolean nullsLast;
    private final boolean whole;
    private final @Nullable Argument[] arguments;
    private final Value scratch = new Value();

    /** The wheels of the odometer. With none, there is one combination. */
    private final Wheel[] wheels;

    /** The range after the equal terms may have two pieces: text and blobs, or values and NULLs. */
    private final int pieces;

    private int piece;
    private int prefixLength;
    private boolean started;

    /** The values of one term, or of several that come from one list of rows. */
    private abstract static class Wheel {
        final int term;

        /** Where its terms begin in {@link #low}. */
        int start;

        Wheel(int term) {
            this.term = term;
        }

        void open() {}

        /** Replaces the key from {@link #start} on by its first or next value. */
        abstract boolean turn(boolean first, @Nullable Cursor cursor);
    }

    private final class Fixed extends Wheel {
        Fixed(int term) {
            super(term);
        }

        @Override
        boolean turn(boolean first, @Nullable Cursor cursor) {
            return first && add(Objects.requireNonNull(bounds.equal()[term]), term, low);
        }
    }

    private final class Listed extends Wheel {
        private final int end;
        private final KeyList items;
        private final KeyWriter item = new KeyWriter();
        private long position;

        Listed(int term, int end, SpillSpace space) {
            super(term);
            this.end = end;
            this.items = new KeyList(space);
        }

        @Override
        void open() {
            Argument rows = argumentOf(Objects.requireNonNull(bounds.equal()[term]));
            items.clear();
            for (rows.open(); rows.next(); ) {
                item.clear();
                boolean possible = true;
                for (int i = term; i < end; i++) {
                    possible &= add(Objects.requireNonNull(bounds.equal()[i]), i, item);
                }
                if (possible) {
                    items.add(item);
                }
            }
            items.sort();
        }

        @Override
        boolean turn(boolean first, @Nullable Cursor cursor) {
            position = first ? 0 : position + 1;
            if (position < items.count()) {
                items.appendTo(backwards ? items.count() - 1 - position : position, low);
            }
            return position < items.count();
        }
    }

    /** Takes each value that the tree has. Only leading terms are skipped, so there is nothing before it to match. */
    private final class Skipped extends Wheel {
        private final int count;
        private final KeyWriter value = new KeyWriter();
        private final KeyReader reader = new KeyReader();

        Skipped(int count) {
            super(0);
            this.count = count;
        }

        @Override
        boolean turn(boolean first, @Nullable Cursor cursor) {
            Cursor at = Objects.requireNonNull(cursor);
            if (!(first ? (backwards ? at.last() : at.first()) : TreeScan.seekPast(at, value, backwards))) {
                return false;
            }
            reader.reset(at.keyArray(), at.keyOffset(), at.keyLength());
            layout.skipTo(count, reader);
            value.clear();
            value.appendRange(at.keyArray(), at.keyOffset(), reader.position());
            low.append(value.array(), 0, value.length());
            return true;
        }
    }

    /** With {@code whole}, the equal terms name one entry. */
    KeyRanges(
            KeyLayout layout,
            KeyBounds bounds,
            KeyOrder order,
            boolean whole,
            @Nullable Argument[] arguments,
            SpillSpace space) {
        this.layout = layout;
        this.bounds = bounds;
        this.backwards = order.backwards();
        this.nullsLast = order.nullsLast();
        this.whole = whole;
        this.arguments = arguments;
        ColumnConstraint other = bounds.other();
        this.pieces = nullsLast || (other != null && other.kind() == ColumnConstraint.Kind.PREFIX) ? 2 : 1;
        List<Wheel> all = new ArrayList<>();
        for (int term = 0, end = 1; term < bounds.equal().length; term = end++) {
            boolean skipped = bounds.equal()[term] == null;
            while (end < bounds.equal().length && (skipped ? bounds.equal()[end] == null : bounds.continuesList(end))) {
                end++;
            }
            all.add(skipped ? new Skipped(end) : bounds.isFixed(term) ? new Fixed(term) : new Listed(term, end, space));
        }
        wheels = all.toArray(new Wheel[0]);
    }

    void open() {
        started = false;
        piece = pieces;
        for (Wheel wheel : wheels) {
            wheel.open();
        }
    }

    /** The length of the equal terms in the keys of the present stretch. */
    int prefixLength() {
        return prefixLength;
    }

    /** Sets the next stretch. A search that skips terms moves the cursor to find their values. After the last, open it again. */
    @CompiledAlone
    boolean next(@Nullable Cursor cursor) {
        while (true) {
            if (piece == pieces) {
                if (!nextPrefix(cursor)) {
                    return false;
                }
                prefixLength = low.length();
                piece = 0;
            }
            piece++;
            if (whole || addRange()) {
                return true;
            }
        }
    }

    private boolean nextPrefix(@Nullable Cursor cursor) {
        boolean first = !started;
        started = true;
        if (first) {
            low.clear();
        }
        int at = first ? 0 : wheels.length - 1;
        while (at >= 0 && at < wheels.length) {
            Wheel wheel = wheels[at];
            if (first) {
                wheel.start = low.length();
            }
            low.truncate(wheel.start);
            first = wheel.turn(first, cursor);
            at += first ? 1 : -1;
        }
        return at >= 0;
    }

    private boolean addRange() {
        int term = bounds.equal().length;
        boolean descending = layout.term(term).descending();
        low.truncate(prefixLength);
        high.clear();
        high.append(low.array(), 0, prefixLength);
        // In SQL's order the least bound comes first. A descending term turns the tree's order around.
        KeyWriter least = descending ? high : low;
        KeyWriter greatest = descending ? low : high;
        boolean upperPiece = (piece == 2) != (descending != backwards);
        ColumnConstraint other = bounds.other();
        if (other != null && other.kind() == ColumnConstraint.Kind.PREFIX) {
            return addPrefixRange(other, upperPiece, least, greatest);
        }
        if (nullsLast && upperPiece) {
            low.add(scratch.setNull(), Collation.BINARY, descending);
            high.add(scratch, Collation.BINARY, descending);
            high.addUpperEdge();
            return true;
        }
        if (!bounds.least().isEmpty()) {
            if (!addBound(bounds.least(), least, descending)) {
                return false;
            }
        } else if (nullsLast || bounds.hasRange()) {
            least.add(scratch.setNull(), Collation.BINARY, descending);
            endBound(least, !descending);
        } else {
            endBound(least, descending);
        }
        if (bounds.greatest().isEmpty()) {
            endBound(greatest, !descending);
            return true;
        }
        return addBound(bounds.greatest(), greatest, !descending);
    }

    private boolean addPrefixRange(ColumnConstraint prefix, boolean blobs, KeyWriter least, KeyWriter greatest) {
        boolean descending = layout.term(bounds.equal().length).descending();
        Argument edges = argumentOf(prefix);
        Value first = edges.value(0);
        if (first.isNull()) {
            return false;
        }
        Collation collation = prefix.comparing().collation();
        least.add(blobs ? scratch.setBlob(new byte[0]) : first, collation, descending);
        endBound(least, descending);
        if (!blobs) {
            greatest.add(edges.value(1), collation, descending);
        }
        endBound(greatest, blobs != descending);
        return true;
    }

    /** A NULL in a later part of a row value leaves the parts before it as the bound. */
    private boolean addBound(List<ColumnConstraint> parts, KeyWriter key, boolean isHigh) {
        for (int i = 0; i < parts.size(); i++) {
            int length = key.length();
            if (!add(parts.get(i), bounds.equal().length + i, key)) {
                key.truncate(length);
                endBound(key, isHigh);
                return i > 0;
            }
        }
        endBound(key, isHigh != parts.get(0).isStrict());
        return true;
    }

    /** Puts a bound after all keys that start with it, or leaves it before them. */
    private static void endBound(KeyWriter key, boolean after) {
        if (after) {
            key.addUpperEdge();
        }
    }

    /** Returns false if the value is a NULL that matches nothing. */
    private boolean add(ColumnConstraint constraint, int term, KeyWriter key) {
        Value value = argumentOf(constraint).value(constraint.part());
        constraint.comparing().addToKey(value, scratch, key, layout.term(term).descending());
        return !value.isNull() || constraint.kind() == ColumnConstraint.Kind.IS;
    }

    private Argument argumentOf(ColumnConstraint constraint) {
        return Objects.requireNonNull(arguments[constraint.argument()]);
    }
}
