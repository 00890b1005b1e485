package dev.gemel.sql.function;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.value.Value;
import java.util.List;

/** The table function generate_series(start, stop, step). Both ends are included, and a step of 0 means 1. */
public final class Series implements TableFunction {
    private static final long DEFAULT_STOP = 0xFFFF_FFFFL;

    @Override
    public List<String> columns() {
        return List.of("value");
    }

    @Override
    public List<String> parameters() {
        return List.of("start", "stop", "step");
    }

    @Override
    public boolean isPure() {
        return true;
    }

    @Override
    public Cursor newCursor() {
        return new Counter();
    }

    private static final class Counter implements Cursor {
        private static final int VALUE = 0;
        private static final int START = 1;
        private static final int STOP = 2;
        private static final int STEP = 3;

        private final Value[] row = Value.array(4);
        private long upcoming;
        private boolean more;

        @Override
        public void open(Value[] args) {
            if (args.length == 0) {
                throw SqlException.error("first argument to \"generate_series()\" missing or unusable");
            }
            upcoming = args[0].asLong();
            long stop = args.length > 1 ? args[1].asLong() : DEFAULT_STOP;
            long step = args.length > 2 && args[2].asLong() != 0 ? args[2].asLong() : 1;
            row[START].setLong(upcoming);
            row[STOP].setLong(stop);
            row[STEP].setLong(step);
            more = step > 0 ? upcoming <= stop : upcoming >= stop;
            for (Value arg : args) {
                more &= !arg.isNull();
            }
        }

        @Override
        public boolean next() {
            if (!more) {
                return false;
            }
            row[VALUE].setLong(upcoming);
            long step = row[STEP].integer();
            long distance = Long.signum(step) * (row[STOP].integer() - upcoming);
            more = Long.compareUnsigned(distance, Long.signum(step) * step) >= 0;
            upcoming += step;
            return true;
        }

        @Override
        public Value column(int index) {
            return row[index];
        }

        @Override
        public long rowid() {
            return row[VALUE].integer();
        }
    }
}
