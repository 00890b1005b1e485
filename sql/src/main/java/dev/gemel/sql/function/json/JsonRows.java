package dev.gemel.sql.function.json;

import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The table functions json_each, over a node's children, and json_tree, over a node and all that is under it. */
final class JsonRows implements TableFunction {
    private static final List<String> COLUMNS =
            List.of("key", "value", "type", "atom", "id", "parent", "fullkey", "path");
    private static final List<String> PARAMETERS = List.of("json", "root");
    private static final int WIDTH = COLUMNS.size() + PARAMETERS.size();

    private final boolean recursive;

    JsonRows(boolean recursive) {
        this.recursive = recursive;
    }

    @Override
    public List<String> columns() {
        return COLUMNS;
    }

    @Override
    public List<String> parameters() {
        return PARAMETERS;
    }

    @Override
    public Cursor newCursor() {
        return new Walk(recursive);
    }

    /** A node, with its place in its parent and its id. Only the node that the walk starts from has no parent. */
    private record Place(JsonNode node, @Nullable Place parent, int index, int id) {
        @Nullable
        Place firstChild() {
            return node.children.isEmpty()
                    ? null
                    : new Place(node.children.get(0), this, 0, id + node.labelSize() + node.headerSize());
        }

        @Nullable
        Place nextSibling() {
            if (parent == null || index + 1 == parent.node.children.size()) {
                return null;
            }
            return new Place(parent.node.children.get(index + 1), parent, index + 1, id + node.storedSize());
        }
    }

    private static final class Walk implements Cursor {
        private final boolean recursive;
        private final Value document = new Value();
        private final Value rootPath = new Value();
        private final Value[] row = Value.array(WIDTH);
        private final ByteSink[] buffers = new ByteSink[WIDTH];
        private @Nullable Place current;
        private @Nullable Place upcoming;
        private long rowid;
        /** How much of the root path leads to the parent of the node that it names. */
        private int parentPathLength;

        Walk(boolean recursive) {
            this.recursive = recursive;
            Arrays.setAll(buffers, column -> new ByteSink());
        }

        @Override
        public void open(Value[] args) {
            upcoming = null;
            rowid = -1;
            if (args.length == 0 || args[0].isNull()) {
                return;
            }
            JsonNode root = JsonValues.document(document.copy(args[0].withBytes(document)));
            if (args.length == 1) {
                rootPath.setText("$");
            } else if (rootPath.copy(args[1].withBytes(rootPath)).isNull()) {
                return;
            }
            JsonPath path = JsonValues.path(rootPath);
            JsonNode node = path.locate(root);
            if (node != null) {
                Place start = new Place(node, null, path.index(), path.offset());
                upcoming = recursive || !node.isContainer() ? start : start.firstChild();
            }
            parentPathLength = path.lastStep();
        }

        @Override
        public boolean next() {
            current = upcoming;
            if (current == null) {
                return false;
            }
            rowid++;
            upcoming = recursive ? current.firstChild() : null;
            for (Place place = current; upcoming == null && place != null; place = place.parent()) {
                upcoming = place.nextSibling();
            }
            return true;
        }

        @Override
        public Value column(int index) {
            Place place = Objects.requireNonNull(current);
            Place parent = place.parent();
            JsonNode node = place.node();
            Value out = row[index];
            ByteSink buffer = buffers[index];
            buffer.clear();
            return switch (index < COLUMNS.size() ? COLUMNS.get(index) : PARAMETERS.get(index - COLUMNS.size())) {
                case "key" -> key(place, buffer, out);
                case "value" -> JsonValues.toSql(node, buffer, out);
                case "type" -> buffer.append(node.kind.typeName).asText(out);
                case "atom" -> node.isContainer() ? out.setNull() : JsonValues.toSql(node, buffer, out);
                case "id" -> out.setLong(place.id());
                case "parent" -> recursive && parent != null ? out.setLong(parent.id()) : out.setNull();
                case "fullkey" -> appendPath(place, buffer).asText(out);
                case "path" ->
                    parent != null
                            ? appendPath(parent, buffer).asText(out)
                            : out.point(
                                    Value.TEXT,
                                    rootPath.array(),
                                    rootPath.offset(),
                                    recursive ? parentPathLength : rootPath.length());
                case "json" -> document;
                default -> rootPath;
            };
        }

        private Value key(Place place, ByteSink buffer, Value out) {
            if (place.parent() == null && (!recursive || rootPath.length() == 1)) {
                return out.setNull();
            }
            JsonNode label = place.node().label;
            return label == null ? out.setLong(place.index()) : JsonValues.toSql(label, buffer, out);
        }

        private ByteSink appendPath(Place place, ByteSink path) {
            Place parent = place.parent();
            if (parent == null) {
                return path.append(rootPath);
            }
            JsonPath.appendStep(place.node(), place.index(), appendPath(parent, path));
            return path;
        }

        @Override
        public long rowid() {
            return rowid;
        }
    }
}
