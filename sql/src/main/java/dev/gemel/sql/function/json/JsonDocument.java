package dev.gemel.sql.function.json;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.NumberText;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** One document after another, as checked RFC 8259 text. Values are named by position, as in {@link JsonText}. */
final class JsonDocument {
    /** A shorter document is checked again sooner than it is remembered. */
    private static final int REMEMBERED_BYTES = 1024;

    private static final int NONE = -1;

    byte[] bytes = {};
    int root;
    int end;

    private final JsonCheck check = new JsonCheck();
    private final ByteSink rewritten = new ByteSink();
    private final Value remembered = new Value();
    private boolean hasBlanks;

    /** What rewrote the document, if it was JSON5. */
    private @Nullable Json5Parser json5;

    // The last element that was looked up and the last array that was counted, so that a loop over one is not
    // quadratic.
    private int lastArray = NONE;
    private int lastIndex;
    private int lastElement;
    private int countedArray = NONE;
    private int count;

    /** Takes a document, whose bytes must stay as they are while it is read. */
    void open(Value text) {
        remembered.setNull();
        if (check.passes(text.array(), text.offset(), text.end())) {
            json5 = null;
            hasBlanks = check.hasBlanks;
            point(text.array(), check.valueStart, check.valueEnd);
            return;
        }
        rewritten.clear();
        json5 = new Json5Parser(text.array(), text.offset(), text.end(), rewritten);
        if (!json5.parse()) {
            throw JsonValues.isJsonb(text) ? JsonValues.jsonbRefused() : SqlException.data("malformed JSON");
        }
        hasBlanks = false;
        point(rewritten.array(), 0, rewritten.length());
    }

    /** The same, but a long document that comes again, as a constant does, is not checked again. */
    void openOrKeep(Value text) {
        if (text.length() < REMEMBERED_BYTES) {
            open(text);
        } else if (remembered.isNull() || Collation.BINARY.compare(text, remembered) != 0) {
            Value copy = new Value().set(remembered.copy(text));
            open(copy);
            remembered.set(copy);
        }
    }

    /** Takes text that is known to be RFC 8259, or has just been edited. */
    @SuppressWarnings("ReferenceEquality") // spares the collector's barrier
    void point(byte[] text, int from, int to) {
        if (bytes != text) {
            bytes = text;
        }
        root = from;
        end = to;
        lastArray = NONE;
        countedArray = NONE;
    }

    int endOf(int value) {
        return value == root ? end : JsonText.endOfValue(bytes, value, end);
    }

    int length(int array) {
        if (array != countedArray) {
            count = 0;
            for (int item = JsonText.firstItem(bytes, array); item >= 0; item = JsonText.itemAfter(bytes, item)) {
                count++;
            }
            countedArray = array;
        }
        return count;
    }

    /** An array's element; else as {@link JsonText#firstItem}. */
    int element(int array, int index) {
        boolean resumes = array == lastArray && index >= lastIndex;
        int item = resumes ? lastElement : JsonText.firstItem(bytes, array);
        for (int i = resumes ? lastIndex : 0; i < index && item >= 0; i++) {
            item = JsonText.itemAfter(bytes, item);
        }
        // An array within the last one must not take its place.
        if (item >= 0 && (lastArray == NONE || array <= lastArray || index > lastIndex)) {
            lastArray = array;
            lastIndex = index;
            lastElement = item;
        }
        return item;
    }

    String typeName(int value) {
        return json5 != null && !JsonText.isContainer(bytes[value]) && json5.wasInteger(endOf(value))
                ? "integer"
                : JsonText.typeName(bytes, value, end);
    }

    /** Appends a value as JSON without blanks. */
    ByteSink write(int value, ByteSink out) {
        if (hasBlanks) {
            JsonText.format(bytes, value, endOf(value), null, out);
            return out;
        }
        return out.appendRange(bytes, value, endOf(value));
    }

    /** Sets {@code into} to a value as SQL has it; an array or object is its JSON. */
    Value toSql(int value, ByteSink buffer, Value into) {
        buffer.clear();
        return switch (bytes[value]) {
            case 'n' -> into.setNull();
            case 't', 'f' -> into.setBoolean(bytes[value] == 't');
            case '[', '{' -> write(value, buffer).asText(into).markJson(true);
            case '"' -> {
                int plain = JsonText.endOfPlain(bytes, value + 1, end);
                buffer.appendRange(bytes, value + 1, plain);
                if (bytes[plain] != '"') {
                    JsonStrings.decode(bytes, plain, endOf(value) - 1, buffer);
                }
                yield buffer.asText(into);
            }
            default -> number(value, into);
        };
    }

    private Value number(int value, Value into) {
        int stop = endOf(value);
        long small = 0;
        int at = value;
        for (; at < stop && at - value < 18 && bytes[at] >= '0' && bytes[at] <= '9'; at++) {
            small = 10 * small + (bytes[at] - '0');
        }
        if (at == stop) {
            return into.setLong(small);
        }
        NumberText.parse(into.point(Value.TEXT, bytes, value, stop - value), into);
        return into;
    }

    // SQLite numbers the rows of json_each and json_tree by their offsets in its binary form, which has a header and a
    // payload for each label and each value.

    /** The size in that form of a value or a label. */
    int binarySize(int value) {
        int payload = payloadSize(value);
        return headerSize(payload) + payload;
    }

    /** The size of an item: its label, if it has one, and its value. */
    int binarySize(int container, int item) {
        int value = JsonText.valueOf(bytes, container, item);
        return binarySize(value) + (value == item ? 0 : binarySize(item));
    }

    /** The distance from an item, or from the root, to the first item within its value. */
    int binaryLead(int item, int value) {
        return (value == item ? 0 : binarySize(item)) + headerSize(payloadSize(value));
    }

    private static int headerSize(int payload) {
        return payload <= 11 ? 1 : payload <= 0xFF ? 2 : payload <= 0xFFFF ? 3 : 5;
    }

    private int payloadSize(int value) {
        byte first = bytes[value];
        if (JsonText.isContainer(first)) {
            int size = 0;
            for (int item = JsonText.firstItem(bytes, value);
                    item >= 0;
                    item = JsonText.itemAfter(bytes, JsonText.valueOf(bytes, value, item))) {
                size += binarySize(value, item);
            }
            return size;
        } else if (first == 't' || first == 'f' || first == 'n') {
            return 0;
        }
        int length = endOf(value) - value - (first == '"' ? 2 : 0);
        return json5 == null ? length : json5.originalLength(value, length);
    }
}
