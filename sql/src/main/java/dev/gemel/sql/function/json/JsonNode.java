package dev.gemel.sql.function.json;

import dev.gemel.sql.value.ByteSink;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A JSON value. A leaf keeps its spelling, as a slice of RFC 8259 text (a string's has its escapes but no quotes), so
 * that what is read is written back unchanged. An object's members may repeat a label; the first one counts.
 */
final class JsonNode {
    /** The nesting that SQLite allows. */
    static final int MAX_DEPTH = 1000;

    enum Kind {
        NULL("null"),
        TRUE("true"),
        FALSE("false"),
        INTEGER("integer"),
        REAL("real"),
        TEXT("text"),
        ARRAY("array"),
        OBJECT("object");

        final String typeName;

        Kind(String typeName) {
            this.typeName = typeName;
        }
    }

    private static final byte[] NO_BYTES = {};

    final Kind kind;
    final byte[] bytes;
    final int start;
    final int end;
    final List<JsonNode> children;
    /** Set on the members of an object. */
    @Nullable
    JsonNode label;
    /** The size of the content in SQLite's binary form, from which json_each and json_tree number their rows. */
    int payloadSize;

    JsonNode(Kind kind) {
        this(kind, NO_BYTES, 0, 0);
    }

    JsonNode(Kind kind, byte[] bytes, int start, int end) {
        this.kind = kind;
        this.bytes = bytes;
        this.start = start;
        this.end = end;
        this.children = isContainer() ? new ArrayList<>() : List.of();
        this.payloadSize = end - start;
    }

    static JsonNode leaf(Kind kind, ByteSink spelling) {
        return new JsonNode(kind, spelling.toBytes(), 0, spelling.length());
    }

    boolean isContainer() {
        return kind == Kind.ARRAY || kind == Kind.OBJECT;
    }

    /** The position of the first member called {@code name}, or -1. */
    int indexOf(JsonNode name) {
        for (int i = 0; i < children.size(); i++) {
            JsonNode other = children.get(i).label;
            if (other != null && JsonStrings.same(other, name)) {
                return i;
            }
        }
        return -1;
    }

    /** Puts {@code value} in the place of a child, under the same label. */
    void replace(int index, JsonNode value) {
        value.label = children.get(index).label;
        children.set(index, value);
    }

    void append(@Nullable JsonNode name, JsonNode value) {
        value.label = name;
        children.add(value);
    }

    int headerSize() {
        return payloadSize <= 11 ? 1 : payloadSize <= 0xFF ? 2 : payloadSize <= 0xFFFF ? 3 : 5;
    }

    int labelSize() {
        return label == null ? 0 : label.headerSize() + label.payloadSize;
    }

    /** The size in SQLite's binary form, with the label. */
    int storedSize() {
        return labelSize() + headerSize() + payloadSize;
    }

    /** Writes minified JSON. */
    void write(ByteSink out) {
        write(out, null, 0);
    }

    /** Writes JSON, with one member or element to a line if there is an {@code indent}. */
    void write(ByteSink out, byte @Nullable [] indent, int depth) {
        switch (kind) {
            case NULL, TRUE, FALSE -> out.append(kind.typeName);
            case INTEGER, REAL -> out.appendRange(bytes, start, end);
            case TEXT -> out.append('"').appendRange(bytes, start, end).append('"');
            case ARRAY, OBJECT -> writeChildren(out, indent, depth);
        }
    }

    private void writeChildren(ByteSink out, byte @Nullable [] indent, int depth) {
        if (depth >= MAX_DEPTH) {
            throw JsonParser.tooDeep();
        }
        out.append(kind == Kind.ARRAY ? '[' : '{');
        for (int i = 0; i < children.size(); i++) {
            if (i > 0) {
                out.append(',');
            }
            newLine(out, indent, depth + 1);
            JsonNode child = children.get(i);
            if (kind == Kind.OBJECT && child.label != null) {
                child.label.write(out);
                out.append(indent == null ? ":" : ": ");
            }
            child.write(out, indent, depth + 1);
        }
        if (!children.isEmpty()) {
            newLine(out, indent, depth);
        }
        out.append(kind == Kind.ARRAY ? ']' : '}');
    }

    private static void newLine(ByteSink out, byte @Nullable [] indent, int depth) {
        if (indent != null) {
            out.append('\n');
            for (int i = 0; i < depth; i++) {
                out.appendRange(indent, 0, indent.length);
            }
        }
    }
}
