package dev.gemel.sql.value;

/** The order of one term. */
public record SortOrder(Collation collation, boolean descending, boolean nullsFirst) {
    public static SortOrder ascending(Collation collation) {
        return new SortOrder(collation, false, true);
    }

    public void write(Value value, KeyWriter key) {
        key.add(value, collation, descending, nullsFirst);
    }

    /** Whether NULL sorts as the least value, as it does in an index. */
    public boolean hasNullsLeast() {
        return nullsFirst != descending;
    }

    public boolean isSame(SortOrder other) {
        return collation.isSame(other.collation) && descending == other.descending && nullsFirst == other.nullsFirst;
    }

    /** Writes a row of a vector. */
    public void write(Vector values, int row, Value scratch, KeyWriter key) {
        int type = descending ? Value.NULL : values.types[row];
        long number = values.numbers[row];
        if (type == Value.INTEGER) {
            key.add(number);
        } else if (type == Value.TEXT && collation.equals(Collation.BINARY)) {
            key.escaped(KeyWriter.TEXT, values.bytes, Vector.offsetOf(number), Vector.lengthOf(number));
        } else {
            write(values.get(row, scratch), key);
        }
    }
}
