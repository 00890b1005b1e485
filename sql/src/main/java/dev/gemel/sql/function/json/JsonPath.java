package dev.gemel.sql.function.json;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;
import java.nio.charset.StandardCharsets;

/**
 * Walks along a path such as {@code $.a[2]."b c"[#-1]}. As in SQLite, the path is read only as far as the document
 * goes, so a mistake after a step that finds nothing is not reported.
 */
final class JsonPath {
    /** No value. */
    static final int NOTHING = -1;

    private byte[] bytes = {};
    private int start;
    private int end;
    private int at;

    // The label of the latest step as it is written, and what it means if that has escapes; or else its index.
    private final ByteSink decoded = new ByteSink();
    private boolean escaped;
    private int labelStart;
    private int labelEnd;
    private int index;

    /** The item that the latest step names or, if that is missing, the complement of where it would be added. */
    int item;

    JsonPath open(Value text) {
        return open(text.array(), text.offset(), text.end());
    }

    @SuppressWarnings("ReferenceEquality") // spares the collector's barrier
    JsonPath open(byte[] text, int from, int to) {
        if (bytes != text) {
            bytes = text;
        }
        start = from;
        end = Utf8.endAtNul(text, from, to);
        at = from + 1;
        if (start == end || text[start] != '$') {
            throw bad();
        }
        return this;
    }

    boolean hasStep() {
        return at < end;
    }

    boolean nextIsLabel() {
        return bytes[at] == '.';
    }

    /** The length of what has been read. */
    int position() {
        return at - start;
    }

    /** The index that the latest step named, if it was into an array. */
    int index() {
        return index;
    }

    /** The value at the end of the path, or {@link #NOTHING}. */
    int find(JsonDocument document) {
        int value = document.root;
        while (at < end) {
            if (!step(document, value) || item < 0) {
                return NOTHING;
            }
            value = document.valueOf(value, item);
        }
        return value;
    }

    /** Reads a step, and sets {@link #item}. False if it can name no item of the value, not even a new last one. */
    boolean step(JsonDocument document, int value) {
        int kind = document.type(value);
        if (nextIsLabel()) {
            readLabel();
            if (kind == Jsonb.OBJECT) {
                item = escaped
                        ? document.member(value, decoded.array(), 0, decoded.length())
                        : document.member(value, bytes, labelStart, labelEnd);
            }
            return kind == Jsonb.OBJECT;
        } else if (bytes[at] != '[') {
            throw bad();
        } else if (kind != Jsonb.ARRAY || !readIndex(document, value)) {
            return false;
        }
        item = document.element(value, index);
        return item >= 0 || index == document.length(value);
    }

    /** Appends the label of the latest step. */
    void writeLabel(ByteSink out) {
        Jsonb.append(escaped ? Jsonb.TEXT_5 : Jsonb.TEXT_RAW, bytes, labelStart, labelEnd, out);
    }

    /** Escapes count only in a quoted label. */
    private void readLabel() {
        boolean quoted = ++at < end && bytes[at] == '"';
        escaped = false;
        if (quoted) {
            labelStart = ++at;
            for (; at < end && bytes[at] != '"'; at++) {
                escaped |= bytes[at] == '\\';
                at += bytes[at] == '\\' && at + 1 < end ? 1 : 0;
            }
            if (at == end) {
                throw bad();
            }
            labelEnd = at++;
        } else {
            labelStart = at;
            while (at < end && bytes[at] != '.' && bytes[at] != '[') {
                at++;
            }
            if (at == labelStart) {
                throw bad();
            }
            labelEnd = at;
        }
        if (escaped) {
            decoded.clear();
            JsonStrings.decode(bytes, labelStart, labelEnd, decoded);
        }
    }

    private boolean readIndex(JsonDocument document, int array) {
        if (++at < end && bytes[at] == '#') {
            index = document.length(array);
            if (++at < end && bytes[at] == '-') {
                at++;
                index -= readNumber();
                if (index < 0) {
                    return false;
                }
            }
        } else {
            index = readNumber();
        }
        if (at == end || bytes[at++] != ']') {
            throw bad();
        }
        return true;
    }

    private int readNumber() {
        int from = at;
        long number = 0;
        for (; at < end && Utf8.isDigit(bytes[at]); at++) {
            number = Math.min(number * 10 + (bytes[at] - '0'), Integer.MAX_VALUE);
        }
        if (at == from) {
            throw bad();
        }
        return (int) number;
    }

    /** Fails unless the last step is an index. */
    void requireElement() {
        if (bytes[end - 1] != ']') {
            throw SqlException.data("not an array element: " + quoted());
        }
    }

    /** Appends the step that leads to a member. */
    static ByteSink appendStep(byte[] label, int from, int to, ByteSink path) {
        boolean bare = from < to && Utf8.isLetter(label[from]);
        for (int i = from; i < to; i++) {
            bare &= Utf8.isLetter(label[i]) || Utf8.isDigit(label[i]);
        }
        return path.append(bare ? "." : ".\"").appendRange(label, from, to).append(bare ? "" : "\"");
    }

    private SqlException bad() {
        return SqlException.data("bad JSON path: " + quoted());
    }

    private String quoted() {
        return "'" + new String(bytes, start, end - start, StandardCharsets.UTF_8).replace("'", "''") + "'";
    }
}
