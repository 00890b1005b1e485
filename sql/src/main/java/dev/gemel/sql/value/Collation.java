package dev.gemel.sql.value;

import dev.gemel.sql.SqlException;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An order for text. Trees compare only bytes, so a collation is defined by its sort key: two texts compare as their
 * keys do.
 */
public abstract class Collation {
    public static final Collation BINARY = new Collation("BINARY") {
        @Override
        public Value sortKey(Value text, Value scratch) {
            return text;
        }

        @Override
        public int compare(Value a, Value b) {
            return compareBytes(a, a.length(), b, b.length());
        }
    };

    /** Folds ASCII letters only. */
    public static final Collation NOCASE = new Collation("NOCASE") {
        @Override
        public Value sortKey(Value text, Value scratch) {
            byte[] key = scratch.reserve(Value.TEXT, text.length());
            for (int i = 0; i < text.length(); i++) {
                key[i] = (byte) lower(text.array()[text.offset() + i]);
            }
            return scratch;
        }

        @Override
        public int compare(Value a, Value b) {
            for (int i = 0; i < Math.min(a.length(), b.length()); i++) {
                int difference = lower(a.array()[a.offset() + i]) - lower(b.array()[b.offset() + i]);
                if (difference != 0) {
                    return difference;
                }
            }
            return a.length() - b.length();
        }
    };

    /** Ignores spaces at the end. */
    public static final Collation RTRIM = new Collation("RTRIM") {
        @Override
        public Value sortKey(Value text, Value scratch) {
            return scratch.point(Value.TEXT, text.array(), text.offset(), trimmedLength(text));
        }

        @Override
        public int compare(Value a, Value b) {
            return compareBytes(a, trimmedLength(a), b, trimmedLength(b));
        }
    };

    private final String name;

    private Collation(String name) {
        this.name = name;
    }

    /** One of the three built in, or null. */
    public static @Nullable Collation builtIn(String name) {
        return name.equalsIgnoreCase("BINARY")
                ? BINARY
                : name.equalsIgnoreCase("NOCASE") ? NOCASE : name.equalsIgnoreCase("RTRIM") ? RTRIM : null;
    }

    /** A user's collation. */
    public static Collation of(String name, Function<String, byte[]> sortKey) {
        return new Collation(name) {
            @Override
            public Value sortKey(Value text, Value scratch) {
                try {
                    return scratch.setBlob(sortKey.apply(text.asString()));
                } catch (RuntimeException e) {
                    throw new SqlException(SqlException.Kind.DATA, "collation " + name + " failed: " + e, e);
                }
            }

            @Override
            public int compare(Value a, Value b) {
                return BINARY.compare(sortKey(a, new Value()), sortKey(b, new Value()));
            }
        };
    }

    public final String name() {
        return name;
    }

    /** Returns the text itself or {@code scratch}. Only the bytes count. */
    public abstract Value sortKey(Value text, Value scratch);

    public abstract int compare(Value a, Value b);

    /** If not, it runs a user's code. */
    public final boolean isBuiltIn() {
        return equals(BINARY) || equals(NOCASE) || equals(RTRIM);
    }

    public final boolean isSame(Collation other) {
        return equals(other) || name.equalsIgnoreCase(other.name);
    }

    /** An ASCII letter in lower case; any other byte as it is, unsigned. */
    public static int lower(byte c) {
        return c >= 'A' && c <= 'Z' ? c | 0x20 : c & 0xff;
    }

    private static int compareBytes(Value a, int aLength, Value b, int bLength) {
        return Arrays.compareUnsigned(
                a.array(), a.offset(), a.offset() + aLength, b.array(), b.offset(), b.offset() + bLength);
    }

    private static int trimmedLength(Value text) {
        int length = text.length();
        while (length > 0 && text.array()[text.offset() + length - 1] == ' ') {
            length--;
        }
        return length;
    }
}
