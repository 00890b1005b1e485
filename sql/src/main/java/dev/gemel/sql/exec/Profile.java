package dev.gemel.sql.exec;

import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.vector.Batch;
import dev.gemel.sql.vector.ScanStage;
import dev.gemel.sql.vector.Stage;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** What each node of a plan really did, for EXPLAIN ANALYZE. Operators are made on one thread, and count on their own. */
public final class Profile implements Explanation.Measures {
    private final IdentityHashMap<Node, List<Counter>> counters = new IdentityHashMap<>();

    private static final class Counter {
        final LongSupplier entries;
        long rows;
        long nanos;

        Counter(LongSupplier entries) {
            this.entries = entries;
        }
    }

    private Counter newCounter(Node node, LongSupplier entries) {
        Counter counter = new Counter(entries);
        counters.computeIfAbsent(node, key -> new ArrayList<>()).add(counter);
        return counter;
    }

    @Override
    public Explanation.Measure of(Node node) {
        long rows = 0;
        long entries = 0;
        long nanos = 0;
        for (Counter counter : counters.getOrDefault(node, List.of())) {
            rows += counter.rows;
            entries += counter.entries.getAsLong();
            nanos += counter.nanos;
        }
        return new Explanation.Measure(rows, entries, nanos);
    }

    Operator counted(Node node, Operator operator) {
        return new Counted(operator, newCounter(node, operator::entriesRead));
    }

    private static final class Counted extends Operator {
        private final Operator operator;
        private final Counter counter;

        Counted(Operator operator, Counter counter) {
            this.operator = operator;
            this.counter = counter;
        }

        @Override
        void open() {
            long start = System.nanoTime();
            operator.open();
            counter.nanos += System.nanoTime() - start;
        }

        @Override
        boolean next() {
            long start = System.nanoTime();
            boolean found = operator.next();
            counter.nanos += System.nanoTime() - start;
            counter.rows += found ? 1 : 0;
            return found;
        }

        @Override
        long skip(long rows) {
            long start = System.nanoTime();
            long passed = operator.skip(rows);
            counter.nanos += System.nanoTime() - start;
            counter.rows += passed;
            return passed;
        }

        @Override
        void limit(long rows) {
            operator.limit(rows);
        }

        @Override
        void prepare() {
            operator.prepare();
        }

        @Override
        boolean isAlwaysEmpty() {
            return operator.isAlwaysEmpty();
        }

        @Override
        void invalidate() {
            operator.invalidate();
        }
    }

    /** {@code source} is the scan whose entries the node reads, if it is one. */
    Stage counted(Node node, Stage stage, @Nullable ScanStage source) {
        return counted(stage, newCounter(node, () -> source == null ? 0 : source.entriesRead()), true);
    }

    /** For a node that shares its stage with the one that reads it. */
    Stage countedUntimed(Node node, Stage stage) {
        return counted(stage, newCounter(node, () -> 0), false);
    }

    void addTime(Node node, long nanos) {
        List<Counter> known = counters.get(node);
        (known == null ? newCounter(node, () -> 0) : known.get(0)).nanos += nanos;
    }

    private static Stage counted(Stage stage, Counter counter, boolean timed) {
        return new Stage() {
            @Override
            public Batch batch() {
                return stage.batch();
            }

            @Override
            public boolean next() {
                long start = System.nanoTime();
                boolean found = stage.next();
                counter.nanos += timed ? System.nanoTime() - start : 0;
                counter.rows += found ? stage.batch().count : 0;
                return found;
            }

            @Override
            public void reset() {
                stage.reset();
            }
        };
    }
}
