package dev.gemel.sql.write;

import dev.gemel.mergetree.UpsertOperator;
import dev.gemel.pager.StorageException;
import dev.gemel.sql.Limits;
import dev.gemel.sql.eval.Arithmetic;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Applies the upserts that were stored without a read. An operand is a {@linkplain RecordWriter record} that needs no
 * schema:
 *
 * <pre>
 * blob      the row's record, should the key have none
 * blob      a record of the columns' defaults, for a row that is older than some of them
 * and for each assignment:
 * integer   field * 64 + affinity * 8 + operation
 * any       the operation's value
 * </pre>
 *
 * The affinities are 0 BLOB, 1 TEXT, 2 NUMERIC, 3 INTEGER and 4 REAL. The operations are 0 set, 1 add, 2 subtract, and to
 * take the value if it is 3 below, 4 at most, 5 above or 6 at least the field. All but set give NULL if either is NULL.
 */
public final class RowOperands implements UpsertOperator {
    static final int SET = 0;
    static final int ADD = 1;
    static final int SUBTRACT = 2;
    static final int BELOW = 3;
    static final int AT_MOST = 4;
    static final int ABOVE = 5;
    static final int AT_LEAST = 6;

    private static final List<Affinity> AFFINITIES =
            List.of(Affinity.BLOB, Affinity.TEXT, Affinity.NUMERIC, Affinity.INTEGER, Affinity.REAL);

    public RowOperands() {}

    /** The operand that adds to each field of a record of integers. */
    public static byte[] addition(long[] amounts) {
        RecordWriter operand = new RecordWriter();
        Value none = new Value().setBlob(new byte[0]);
        operand.add(none);
        operand.add(none);
        for (int i = 0; i < amounts.length; i++) {
            if (amounts[i] != 0) {
                operand.add(instruction(i, Affinity.INTEGER, ADD));
                operand.add(amounts[i]);
            }
        }
        return operand.toBytes();
    }

    static long instruction(int field, Affinity affinity, int operation) {
        return field * 64L + Math.max(0, AFFINITIES.indexOf(affinity)) * 8L + operation;
    }

    @Override
    public byte[] apply(byte @Nullable [] value, byte[] operand) {
        List<Value> parts = fields(operand, 0, operand.length);
        if (parts.size() < 2 || parts.size() % 2 != 0) {
            throw damaged();
        } else if (value == null) {
            return parts.get(0).asBytes();
        }
        List<Value> row = fields(value, 0, value.length);
        for (int i = 2; i < parts.size(); i += 2) {
            long instruction = parts.get(i).asLong();
            int affinity = (int) (instruction >> 3 & 7);
            if (instruction >>> 6 >= Limits.COLUMNS || affinity >= AFFINITIES.size()) {
                throw damaged();
            }
            Value field = field(row, (int) (instruction >> 6), parts.get(1));
            field.set(AFFINITIES.get(affinity).apply(combine((int) (instruction & 7), field, parts.get(i + 1)), field));
        }
        RecordWriter record = new RecordWriter();
        for (Value field : row) {
            record.add(field);
        }
        return record.toBytes();
    }

    private static List<Value> fields(byte[] record, int offset, int length) {
        RecordReader reader = new RecordReader();
        reader.reset(record, offset, length);
        List<Value> fields = new ArrayList<>();
        for (Value field = new Value(); reader.read(fields.size(), field); field = new Value()) {
            fields.add(field);
        }
        return fields;
    }

    /** Returns a field of the row, which is first extended to it if it is too short. */
    private static Value field(List<Value> row, int index, Value defaults) {
        if (index >= row.size()) {
            List<Value> initial = fields(defaults.array(), defaults.offset(), defaults.length());
            while (row.size() <= index) {
                row.add(row.size() < initial.size() ? initial.get(row.size()) : new Value());
            }
        }
        return row.get(index);
    }

    private static Value combine(int operation, Value old, Value value) {
        if (operation == SET || value.isNull()) {
            return value;
        } else if (old.isNull()) {
            return old;
        } else if (operation == ADD || operation == SUBTRACT) {
            return new Arithmetic(operation == ADD ? Operator.ADD : Operator.SUBTRACT).valueFor(old, value);
        }
        int order = value.compare(old, Collation.BINARY);
        boolean taken = switch (operation) {
            case BELOW -> order < 0;
            case AT_MOST -> order <= 0;
            case ABOVE -> order > 0;
            case AT_LEAST -> order >= 0;
            default -> throw damaged();
        };
        return taken ? value : old;
    }

    private static StorageException damaged() {
        return new StorageException(
                StorageException.Kind.CORRUPT, "database disk image is malformed: an upsert operand cannot be decoded");
    }
}
