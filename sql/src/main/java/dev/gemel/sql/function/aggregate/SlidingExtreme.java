package dev.gemel.sql.function.aggregate;

import dev.gemel.sql.function.Aggregate;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import java.util.ArrayDeque;

/** Min or max over a sliding frame, in constant time a row: it keeps only the values that no later one matches or beats. */
final class SlidingExtreme extends Aggregate {
    private static final int CANDIDATE_BYTES = 96;

    private record Candidate(long row, Value value) {}

    private final int direction;
    private final Collation collation;
    private final ArrayDeque<Candidate> candidates = new ArrayDeque<>();
    private final Value none = new Value();
    private long added;
    private long removed;

    SlidingExtreme(int direction, Collation collation) {
        this.direction = direction;
        this.collation = collation;
    }

    @Override
    public void start(int group) {
        clear();
    }

    @Override
    public void step(int group, Value[] args) {
        long row = added++;
        if (args[0].isNull()) {
            return;
        }
        while (!candidates.isEmpty()
                && direction * args[0].compare(candidates.getLast().value(), collation) >= 0) {
            candidates.removeLast();
        }
        candidates.addLast(new Candidate(row, new Value().copy(args[0])));
    }

    @Override
    public boolean hasInverse() {
        return true;
    }

    @Override
    public void inverse(int group, Value[] args) {
        if (!candidates.isEmpty() && candidates.getFirst().row() == removed) {
            candidates.removeFirst();
        }
        removed++;
    }

    @Override
    public Value result(int group) {
        return candidates.isEmpty() ? none : candidates.getFirst().value();
    }

    @Override
    public long sizeBytes() {
        return (long) CANDIDATE_BYTES * candidates.size();
    }

    @Override
    public void clear() {
        candidates.clear();
        added = 0;
        removed = 0;
    }
}
