package dev.gemel.sql.vector;

import dev.gemel.sql.physical.Node;
import dev.gemel.sql.spill.JoinTable;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.value.Vector;
import java.util.List;

/** Turns the values of a hash join's keys into the key of a {@link JoinTable}, and searches for it. */
public final class JoinKeys {
    public final KeyWriter key = new KeyWriter();
    private final Node.HashKey[] terms;
    private final Value scratch = new Value();

    public JoinKeys(List<Node.HashKey> terms) {
        this.terms = terms.toArray(new Node.HashKey[0]);
    }

    /** Sets {@link #key} from the leading values. Returns false if one is a NULL that matches nothing. */
    public boolean write(Value[] values) {
        key.clear();
        for (int i = 0; i < terms.length; i++) {
            if (values[i].isNull() && !terms[i].nullMatches()) {
                return false;
            }
            terms[i].comparing().addToKey(values[i], scratch, key, false);
        }
        return true;
    }

    /** Appends the key of a row. One with a NULL that matches nothing is a key that no table holds. */
    void write(Vector[] values, int row, Value register, KeyWriter into) {
        for (int i = 0; i < terms.length; i++) {
            if (values[i].types[row] == Value.INTEGER && terms[i].comparing().affinity() != Affinity.TEXT) {
                into.add(values[i].numbers[row]);
            } else {
                terms[i].comparing().addToKey(values[i].get(row, register), scratch, into, false);
            }
        }
    }

    /** Whether an integer is compared as it is. */
    boolean takesIntegers() {
        return terms[0].comparing().affinity() != Affinity.TEXT;
    }

    /** The first record in memory that these values match. */
    public int first(JoinTable table, Value[] values) {
        if (!table.hasIntegerKeys()) {
            return write(values) ? table.first(key) : JoinTable.END;
        }
        Value value = terms[0].comparing().convert(values[0], scratch);
        if (value.type() == Value.REAL) {
            long whole = (long) value.real();
            return (double) whole == value.real() && value.real() < 0x1p63 ? table.first(whole) : JoinTable.END;
        }
        return value.type() == Value.INTEGER ? table.first(value.integer()) : JoinTable.END;
    }
}
