package dev.gemel.sql.function.json;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.text.Literals;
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

    // The label of the latest step, as a JSON string without its quotes, or else its index.
    private final ByteSink spelling = new ByteSink();
    private boolean respelled;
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
            value = JsonText.valueOf(document.bytes, value, item);
        }
        return value;
    }

    /** Reads a step, and sets {@link #item}. False if it can name no item of the value, not even a new last one. */
    boolean step(JsonDocument document, int value) {
        byte kind = document.bytes[value];
        if (nextIsLabel()) {
            readLabel();
            if (kind == '{') {
                item = JsonText.member(document.bytes, value, labelBytes(), labelStart, labelEnd);
            }
            return kind == '{';
        } else if (bytes[at] != '[') {
            throw bad();
        } else if (kind != '[' || !readIndex(document, value)) {
            return false;
        }
        item = document.element(value, index);
        return item >= 0 || index == document.length(value);
    }

    private byte[] labelBytes() {
        return respelled ? spelling.array() : bytes;
    }

    /** Appends the label of the latest step, and a colon. */
    ByteSink writeLabel(ByteSink out) {
        return out.append('"').appendRange(labelBytes(), labelStart, labelEnd).append("\":");
    }

    private void readLabel() {
        boolean quoted = ++at < end && bytes[at] == '"';
        if (quoted) {
            labelStart = ++at;
            for (; at < end && bytes[at] != '"'; at++) {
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
        respelled = JsonText.endOfPlain(bytes, labelStart, labelEnd) < labelEnd;
        if (respelled) {
            respell(quoted);
        }
    }

    /** Escapes count only in a quoted label that is a valid string. */
    private void respell(boolean quoted) {
        spelling.clear();
        if (!quoted || !new Json5Parser(bytes, labelStart - 1, labelEnd + 1, spelling).parse()) {
            spelling.clear();
            Literals.escapeJson(bytes, labelStart, labelEnd, spelling.append('"'))
                    .append('"');
        }
        labelStart = 1;
        labelEnd = spelling.length() - 1;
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
    static ByteSink appendStep(byte[] text, int label, ByteSink path) {
        int close = JsonText.endOfString(text, label) - 1;
        boolean bare = Utf8.isLetter(text[label + 1]);
        for (int i = label + 1; i < close; i++) {
            bare &= Utf8.isLetter(text[i]) || Utf8.isDigit(text[i]);
        }
        return path.append('.').appendRange(text, bare ? label + 1 : label, bare ? close : close + 1);
    }

    private SqlException bad() {
        return SqlException.data("bad JSON path: " + quoted());
    }

    private String quoted() {
        return "'" + new String(bytes, start, end - start, StandardCharsets.UTF_8).replace("'", "''") + "'";
    }
}
