package dev.gemel.sql.function.aggregate;

import dev.gemel.sql.function.Aggregate;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;
import dev.gemel.sql.value.Words;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The aggregates min and max. A group is two longs, a type and a number or a text's head; only text and blobs take an object. */
final class Extreme extends PackedAggregate {
    private static final int VALUE_BYTES = 64;
    private static final @Nullable Value[] NONE = {};

    /** 1 for max, -1 for min. */
    private final int direction;

    private final Collation collation;
    private @Nullable Value[] texts = NONE;
    private long textBytes;
    private boolean tookRow = true;
    private final Value[] one = Value.array(1);

    Extreme(int direction, Collation collation) {
        super(2);
        this.direction = direction;
        this.collation = collation;
    }

    @Override
    public void step(int group, Value[] args) {
        Value value = args[0];
        int at = 2 * group;
        tookRow =
                state[at] == Value.NULL || (!value.isNull() && direction * value.compare(result(group), collation) > 0);
        if (!tookRow) {
            return;
        }
        state[at] = value.type();
        if (value.type() >= Value.TEXT) {
            Value kept = text(group);
            textBytes += value.length() - kept.length();
            kept.copy(value);
            state[at + 1] = head(value.array(), value.offset(), value.length());
        } else {
            state[at + 1] = value.type() == Value.REAL ? Double.doubleToRawLongBits(value.real()) : value.integer();
        }
    }

    /** Few rows beat the best so far, so the loop only passes over the numbers that plainly do not. */
    @Override
    public void step(int @Nullable [] groups, Vector[] args, int[] rows, int count) {
        Vector values = args[0];
        byte[] types = values.types;

        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int group = groups == null ? 0 : groups[row];
            int type = types[row];
            if (type != state[2 * group]
                    || (type != Value.NULL && mayBeat(type, number(values, row), state[2 * group + 1]))) {
                values.get(row, one[0]);
                step(group, one);
            }
        }
    }

    private static long number(Vector values, int row) {
        long number = values.numbers[row];
        return values.types[row] < Value.TEXT
                ? number
                : head(values.bytes, Vector.offsetOf(number), Vector.lengthOf(number));
    }

    /** The first eight bytes, as a number that is ordered as they are. */
    private static long head(byte[] bytes, int offset, int length) {
        return Words.at(bytes, offset, length) ^ Long.MIN_VALUE;
    }

    private boolean mayBeat(int type, long number, long best) {
        if (type == Value.TEXT && collation.equals(Collation.BINARY)) {
            return direction > 0 ? number >= best : number <= best;
        }
        if (type == Value.INTEGER) {
            return direction > 0 ? number > best : number < best;
        }
        return type != Value.REAL
                || direction * Double.longBitsToDouble(number) > direction * Double.longBitsToDouble(best);
    }

    @Override
    public boolean isMergeable() {
        return true;
    }

    @Override
    public boolean merge(int group, Aggregate other, int otherGroup) {
        one[0].set(other.result(otherGroup));
        step(group, one);
        return true;
    }

    private Value text(int group) {
        if (group >= texts.length) {
            texts = Arrays.copyOf(texts, state.length / 2);
        }
        Value text = texts[group];
        if (text == null) {
            text = new Value();
            texts[group] = text;
            textBytes += VALUE_BYTES;
        }
        return text;
    }

    @Override
    public boolean tookRow() {
        return tookRow;
    }

    @Override
    public Value result(int group) {
        return switch ((int) state[2 * group]) {
            case Value.NULL -> out.setNull();
            case Value.INTEGER -> out.setLong(state[2 * group + 1]);
            case Value.REAL -> out.setDouble(Double.longBitsToDouble(state[2 * group + 1]));
            default -> text(group);
        };
    }

    @Override
    public long sizeBytes() {
        return super.sizeBytes() + textBytes;
    }

    @Override
    public void clear() {
        super.clear();
        texts = NONE;
        textBytes = 0;
    }
}
