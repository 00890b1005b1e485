package dev.gemel.sql.value;

/**
 * How two operands are compared.
 *
 * @param affinity NUMERIC, TEXT, or BLOB for no conversion
 */
public record Comparing(Affinity affinity, Collation collation) {
    /** The value as it is compared: itself, or in {@code scratch}. */
    public Value convert(Value value, Value scratch) {
        boolean changes = affinity == Affinity.NUMERIC
                ? value.type() == Value.TEXT
                : affinity == Affinity.TEXT && value.isNumber();
        return changes ? affinity.apply(value, scratch) : value;
    }

    /** Adds a term to a key, so that keys are equal when values compare equal. */
    public void addToKey(Value value, Value scratch, KeyWriter key, boolean descending) {
        key.add(convert(value, scratch), collation, descending);
    }

    /** Whether an index with that affinity and collation holds values as this compares them. */
    public boolean suits(Affinity stored, Collation order) {
        return collation.isSame(order)
                && (affinity == Affinity.BLOB
                        || (affinity == Affinity.TEXT ? stored == Affinity.TEXT : stored.isNumeric()));
    }

    public boolean isSame(Comparing other) {
        return affinity == other.affinity && collation.isSame(other.collation);
    }
}
