package dev.gemel.sql.function.json;

import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.NumberText;
import dev.gemel.sql.value.Value;
import java.util.Arrays;

/**
 * One document after another, as {@link Jsonb}. A value is named by the position of its header. An item is an array's
 * element, or the label of an object's member. Labels may repeat, and the first one counts. A blob may hold anything, so
 * each size is checked as it is read.
 */
final class JsonDocument {
    /** A shorter text is translated again sooner than it is remembered. */
    private static final int REMEMBERED_BYTES = 1024;

    private static final int NONE = -1;

    byte[] bytes = {};
    int root;
    int end;

    final JsonParser parser = new JsonParser();
    private final Value remembered = new Value();
    private final ByteSink decoded = new ByteSink();

    // The last element that was looked up and the last array that was counted, so that a loop over one is not
    // quadratic.
    private int lastArray = NONE;
    private int lastIndex;
    private int lastElement;
    private int countedArray = NONE;
    private int count;

    /** Takes text, or a blob whose bytes must stay as they are while it is read. */
    void open(Value document) {
        remembered.setNull();
        if (Jsonb.isBlob(document)) {
            point(document.array(), document.offset(), document.end());
        } else if (parser.parse(document)) {
            point(parser.out.array(), 0, parser.out.length());
        } else {
            throw Jsonb.malformed();
        }
    }

    /** Replaces JSON text by JSONB, which is valid until the next document is opened. */
    Value convert(Value json) {
        open(json);
        return json.point(Value.BLOB, bytes, root, end - root);
    }

    /** Like {@link #open}, but a long text that comes again, as a constant does, is not translated again. */
    void openOrKeep(Value document) {
        if (document.length() < REMEMBERED_BYTES || document.type() == Value.BLOB) {
            open(document);
        } else if (remembered.isNull() || Collation.BINARY.compare(document, remembered) != 0) {
            open(document);
            remembered.copy(document);
        }
    }

    @SuppressWarnings("ReferenceEquality") // spares the collector's barrier
    void point(byte[] binary, int from, int to) {
        if (bytes != binary) {
            bytes = binary;
        }
        root = from;
        end = to;
        lastArray = NONE;
        countedArray = NONE;
    }

    int type(int value) {
        return bytes[value] & 15;
    }

    boolean isContainer(int value) {
        return type(value) == Jsonb.ARRAY || type(value) == Jsonb.OBJECT;
    }

    /** Where a value's payload starts, which for a container that is not empty is its first item. */
    int payload(int value) {
        return value + Jsonb.headerBytes(bytes[value]);
    }

    int endOf(int value) {
        return endOf(value, end);
    }

    /** For a value or label in a container that ends at {@code limit}. */
    int endOf(int value, int limit) {
        int found = Jsonb.endOf(bytes, value, limit);
        if (found < 0) {
            throw Jsonb.malformed();
        }
        return found;
    }

    /** The value of an item, which is checked to lie within its container. */
    int valueOf(int container, int item) {
        int limit = endOf(container);
        int value = type(container) == Jsonb.OBJECT ? endOf(item, limit) : item;
        endOf(value, limit);
        return value;
    }

    int length(int array) {
        if (array != countedArray) {
            int found = 0;
            for (int item = payload(array), limit = endOf(array); item < limit; item = endOf(item, limit)) {
                found++;
            }
            count = found;
            countedArray = array;
        }
        return count;
    }

    /** An array's element or, if it has no such, the complement of the array's end. */
    int element(int array, int index) {
        boolean resumes = array == lastArray && index >= lastIndex;
        int limit = endOf(array);
        int item = resumes ? lastElement : payload(array);
        for (int i = resumes ? lastIndex : 0; i < index && item < limit; i++) {
            item = endOf(item, limit);
        }
        // An array within the last one must not take its place.
        if (item < limit && (lastArray == NONE || array <= lastArray || index > lastIndex)) {
            lastArray = array;
            lastIndex = index;
            lastElement = item;
        }
        return item < limit ? item : ~limit;
    }

    /** The first member of an object whose label means this text, or else the complement of the object's end. */
    int member(int object, byte[] label, int from, int to) {
        return member(payload(object), endOf(object), label, from, to);
    }

    /** The same among the members from {@code first} up to {@code limit}. */
    int member(int first, int limit, byte[] label, int from, int to) {
        for (int item = first; item < limit; ) {
            int value = endOf(item, limit);
            if (means(item, value, label, from, to)) {
                return item;
            }
            item = endOf(value, limit);
        }
        return ~limit;
    }

    private boolean means(int item, int endOfItem, byte[] label, int from, int to) {
        int start = payload(item);
        if (!Jsonb.isText(type(item))) {
            throw Jsonb.malformed();
        } else if (Jsonb.hasEscapes(type(item))) {
            decoded.clear();
            JsonStrings.decode(bytes, start, endOfItem, decoded);
            return Arrays.equals(decoded.array(), 0, decoded.length(), label, from, to);
        }
        boolean same = endOfItem - start == to - from;
        for (int i = from; same && i < to; i++) {
            same = bytes[start++] == label[i];
        }
        return same;
    }

    String typeName(int value) {
        return switch (type(value)) {
            case Jsonb.NULL -> "null";
            case Jsonb.TRUE -> "true";
            case Jsonb.FALSE -> "false";
            case Jsonb.INTEGER, Jsonb.INTEGER_5 -> "integer";
            case Jsonb.REAL, Jsonb.REAL_5 -> "real";
            case Jsonb.TEXT, Jsonb.TEXT_ESCAPED, Jsonb.TEXT_5, Jsonb.TEXT_RAW -> "text";
            case Jsonb.ARRAY -> "array";
            case Jsonb.OBJECT -> "object";
            default -> throw Jsonb.malformed();
        };
    }

    /** Appends a value as JSON text without blanks. */
    ByteSink write(int value, ByteSink out) {
        return JsonText.write(bytes, value, endOf(value), null, out);
    }

    /** Sets {@code into} to a value as JSONB if {@code binary}, and else as JSON text. */
    Value toJson(int value, boolean binary, ByteSink buffer, Value into) {
        buffer.clear();
        return binary
                ? into.point(Value.BLOB, bytes, value, endOf(value) - value)
                : write(value, buffer).asText(into).markJson(true);
    }

    /** Sets {@code into} to a value as SQL has it; an array or object is {@linkplain #toJson JSON}. */
    Value toSql(int value, boolean binary, ByteSink buffer, Value into) {
        int from = payload(value);
        int to = endOf(value);
        return switch (type(value)) {
            case Jsonb.TEXT, Jsonb.TEXT_RAW -> into.point(Value.TEXT, bytes, from, to - from);
            case Jsonb.TEXT_ESCAPED, Jsonb.TEXT_5 -> {
                buffer.clear();
                yield JsonStrings.decode(bytes, from, to, buffer).asText(into);
            }
            case Jsonb.INTEGER, Jsonb.REAL, Jsonb.REAL_5 -> number(bytes, from, to, into);
            case Jsonb.INTEGER_5 -> {
                buffer.clear();
                yield number(write(value, buffer).array(), 0, buffer.length(), into);
            }
            case Jsonb.ARRAY, Jsonb.OBJECT -> toJson(value, binary, buffer, into);
            default -> {
                if (type(value) > Jsonb.FALSE || from != to) {
                    throw Jsonb.malformed();
                }
                yield type(value) == Jsonb.NULL ? into.setNull() : into.setBoolean(type(value) == Jsonb.TRUE);
            }
        };
    }

    private static Value number(byte[] text, int from, int to, Value into) {
        long small = 0;
        int at = from;
        for (; at < to && at - from < 18 && Utf8.isDigit(text[at]); at++) {
            small = 10 * small + (text[at] - '0');
        }
        if (at == to && at > from) {
            return into.setLong(small);
        } else if (!NumberText.parse(into.point(Value.TEXT, text, from, to - from), into)) {
            throw Jsonb.malformed();
        }
        return into;
    }
}
