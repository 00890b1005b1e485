package dev.gemel.sql.function.json;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.json.JsonNode.Kind;
import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.ByteSink;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * One walk along a path such as {@code $.a[2]."b c"[#-1]}. As in SQLite, the path is read only as far as the document
 * goes, so a mistake after a step that finds nothing is not reported.
 */
final class JsonPath {
    /** What to do at the end of the path. */
    enum Edit {
        INSERT,
        REPLACE,
        SET,
        ARRAY_INSERT,
        REMOVE
    }

    private final byte[] bytes;
    private final int start;
    private final int end;
    private int at;

    // The latest step: a label, or else an index; and the position of the child that it names, which may not exist.
    private @Nullable JsonNode label;
    private int index;
    /** Where {@link #locate} ended, in SQLite's binary form, counting the label. */
    private int offset;

    private int lastStep = 1;

    JsonPath(byte[] bytes, int start, int end) {
        this.bytes = bytes;
        this.start = start;
        this.end = Utf8.endAtNul(bytes, start, end);
        this.at = start + 1;
        if (start == this.end || bytes[start] != '$') {
            throw bad();
        }
    }

    boolean isRoot() {
        return end == start + 1;
    }

    @Nullable
    JsonNode find(JsonNode root) {
        JsonNode node = root;
        while (at < end) {
            if (!step(node) || index == node.children.size()) {
                return null;
            }
            node = node.children.get(index);
        }
        return node;
    }

    /** As {@link #find}, also working out {@link #offset()}, {@link #lastStep()} and {@link #index()}. */
    @Nullable
    JsonNode locate(JsonNode root) {
        JsonNode node = root;
        while (at < end) {
            lastStep = at - start;
            if (!step(node) || index == node.children.size()) {
                return null;
            }
            offset += node.labelSize() + node.headerSize();
            for (int i = 0; i < index; i++) {
                offset += node.children.get(i).storedSize();
            }
            node = node.children.get(index);
        }
        return node;
    }

    /** The length of the path without its last step. */
    int lastStep() {
        return lastStep;
    }

    int offset() {
        return offset;
    }

    /** The position within its parent of the node found. */
    int index() {
        return index;
    }

    /** Changes {@code root} in place, and returns the root afterwards. The root itself cannot be removed. */
    JsonNode edit(JsonNode root, Edit edit, JsonNode value) {
        if (isRoot()) {
            return edit == Edit.SET || edit == Edit.REPLACE ? value : root;
        }
        JsonNode node = root;
        while (step(node)) {
            if (index == node.children.size()) {
                if (edit != Edit.REPLACE && edit != Edit.REMOVE) {
                    create(node, edit, value);
                }
                break;
            } else if (at == end) {
                change(node, edit, value);
                break;
            }
            node = node.children.get(index);
        }
        return root;
    }

    private void change(JsonNode parent, Edit edit, JsonNode value) {
        switch (edit) {
            case INSERT -> {}
            case REPLACE, SET -> parent.replace(index, value);
            case REMOVE -> parent.children.remove(index);
            case ARRAY_INSERT -> {
                requireElement();
                parent.children.add(index, value);
            }
        }
    }

    /** Adds the missing child with what the rest of the path needs inside it, or nothing if that cannot be done. */
    private void create(JsonNode parent, Edit edit, JsonNode value) {
        if (edit == Edit.ARRAY_INSERT && label != null) {
            requireElement();
        }
        JsonNode holder = new JsonNode(parent.kind);
        JsonNode node = holder;
        while (at < end) {
            JsonNode child = new JsonNode(bytes[at] == '.' ? Kind.OBJECT : Kind.ARRAY);
            node.append(label, child);
            node = child;
            if (!step(node)) {
                return;
            }
        }
        if (edit == Edit.ARRAY_INSERT) {
            requireElement();
        }
        node.append(label, value);
        parent.children.addAll(holder.children);
    }

    private void requireElement() {
        if (bytes[end - 1] != ']') {
            throw SqlException.data("not an array element: " + quoted());
        }
    }

    /** Reads a step. False if it can name no child of {@code node}, not even a new last one. */
    private boolean step(JsonNode node) {
        if (bytes[at] == '.') {
            JsonNode name = readLabel();
            label = name;
            int found = node.indexOf(name);
            index = found < 0 ? node.children.size() : found;
            return node.kind == Kind.OBJECT;
        } else if (bytes[at] != '[') {
            throw bad();
        }
        label = null;
        return node.kind == Kind.ARRAY && readIndex(node.children.size());
    }

    private JsonNode readLabel() {
        int from = ++at;
        if (at < end && bytes[at] == '"') {
            for (at++; at < end && bytes[at] != '"'; at++) {
                at += bytes[at] == '\\' && at + 1 < end ? 1 : 0;
            }
            if (at == end) {
                throw bad();
            }
            JsonNode spelled = new JsonParser(bytes, from, ++at).parse();
            return spelled != null ? spelled : JsonStrings.of(bytes, from + 1, at - 1);
        }
        boolean plain = true;
        for (; at < end && bytes[at] != '.' && bytes[at] != '['; at++) {
            plain &= bytes[at] != '"' && bytes[at] != '\\' && (bytes[at] & 0xFF) >= ' ';
        }
        if (at == from) {
            throw bad();
        }
        return plain ? new JsonNode(Kind.TEXT, bytes, from, at) : JsonStrings.of(bytes, from, at);
    }

    private boolean readIndex(int size) {
        long position;
        if (++at < end && bytes[at] == '#') {
            position = size;
            if (++at < end && bytes[at] == '-') {
                at++;
                position -= readNumber();
                if (position < 0) {
                    return false;
                }
            }
        } else {
            position = readNumber();
        }
        if (at == end || bytes[at++] != ']') {
            throw bad();
        }
        index = (int) Math.min(position, size);
        return position <= size;
    }

    private long readNumber() {
        int from = at;
        long number = 0;
        for (; at < end && Utf8.isDigit(bytes[at]); at++) {
            number = Math.min(number * 10 + (bytes[at] - '0'), Integer.MAX_VALUE);
        }
        if (at == from) {
            throw bad();
        }
        return number;
    }

    /** Appends the step that leads to {@code child}, which is at {@code position} in its parent. */
    static void appendStep(JsonNode child, int position, ByteSink path) {
        JsonNode name = child.label;
        if (name == null) {
            path.append('[').appendNumber(position, 0).append(']');
            return;
        }
        boolean bare = name.end > name.start && Utf8.isLetter(name.bytes[name.start]);
        for (int i = name.start; i < name.end; i++) {
            bare &= Utf8.isLetter(name.bytes[i]) || Utf8.isDigit(name.bytes[i]);
        }
        String quote = bare ? "" : "\"";
        path.append('.')
                .append(quote)
                .appendRange(name.bytes, name.start, name.end)
                .append(quote);
    }

    private SqlException bad() {
        return SqlException.data("bad JSON path: " + quoted());
    }

    private String quoted() {
        return "'" + new String(bytes, start, end - start, StandardCharsets.UTF_8).replace("'", "''") + "'";
    }
}
