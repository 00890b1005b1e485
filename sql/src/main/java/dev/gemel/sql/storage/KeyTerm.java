package dev.gemel.sql.storage;

import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * One term of a tree's key.
 *
 * @param column the position in the table; its column count for the rowid; -1 for an expression
 */
public record KeyTerm(
        int column, @Nullable Expression expression, Collation collation, boolean descending, Affinity affinity) {
    public void write(Value value, KeyWriter key) {
        key.add(value, collation, descending);
    }

    public Value read(KeyReader key, Value into) {
        key.read(into, descending);
        return affinity == Affinity.REAL && into.type() == Value.INTEGER
                ? into.setDouble((double) into.integer())
                : into;
    }

    /** Whether {@link #read} gives this value back as it is. An expression's is never read, so it always counts. */
    public boolean isExact(Value value) {
        if (column < 0) {
            return true;
        }
        return switch (value.type()) {
            case Value.INTEGER -> affinity != Affinity.REAL;
            case Value.REAL ->
                affinity == Affinity.REAL
                        ? Double.compare(value.real(), -0.0) != 0
                        : value.real() != Math.rint(value.real());
            case Value.TEXT ->
                collation.equals(Collation.BINARY) || (collation.equals(Collation.NOCASE) && isLowerCase(value));
            default -> true;
        };
    }

    /** Whether values that differ in any way, such as {@code 1} and {@code 1.0}, have different keys. */
    public boolean separatesAllValues() {
        return collation.equals(Collation.BINARY) && affinity.compareTo(Affinity.TEXT) >= 0;
    }

    private static boolean isLowerCase(Value text) {
        for (int i = text.offset(); i < text.offset() + text.length(); i++) {
            if (text.array()[i] >= 'A' && text.array()[i] <= 'Z') {
                return false;
            }
        }
        return true;
    }
}
