package dev.gemel.sql.function.json;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The table functions json_each, over a value's items, and json_tree, over a value and all that is within it. */
final class JsonRows implements TableFunction {
    private static final List<String> COLUMNS =
            List.of("key", "value", "type", "atom", "id", "parent", "fullkey", "path");
    private static final List<String> PARAMETERS = List.of("json", "root");
    private static final int WIDTH = COLUMNS.size() + PARAMETERS.size();

    private static final int KEY = 0;
    private static final int VALUE = 1;
    private static final int TYPE = 2;
    private static final int ATOM = 3;
    private static final int ID = 4;
    private static final int PARENT = 5;
    private static final int FULLKEY = 6;
    private static final int PATH = 7;
    private static final int JSON = 8;

    private final boolean recursive;

    private final boolean binary;

    /** With {@code binary} it is the twin whose arrays and objects are JSONB. */
    JsonRows(boolean recursive, boolean binary) {
        this.recursive = recursive;
        this.binary = binary;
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
    public boolean isPure() {
        return true;
    }

    @Override
    public Cursor newCursor() {
        return new Walk(recursive, binary);
    }

    /** An item on the way from the root to the current row. It moves on to its siblings. */
    private static final class Place {
        final @Nullable Place parent;
        int item;
        int value;
        int index;

        final int depth;

        Place(@Nullable Place parent) {
            this.parent = parent;
            this.depth = parent == null ? 0 : parent.depth + 1;
            if (depth > Jsonb.MAX_DEPTH) {
                throw SqlException.data("JSON nested too deep");
            }
        }
    }

    private static final class Walk implements Cursor {
        private final boolean recursive;
        private final boolean binary;
        private final Value text = new Value();
        private final Value rootPath = new Value();
        private final JsonDocument document = new JsonDocument();
        private final JsonPath path = new JsonPath();
        private final Value[] row = Value.array(WIDTH);
        private final ByteSink[] buffers = new ByteSink[WIDTH];

        /** What the root path names. */
        private Place start = new Place(null);

        private @Nullable Place current;
        private long rowid;
        /** How much of the root path leads to the parent of the value that it names. */
        private int parentPathLength;

        Walk(boolean recursive, boolean binary) {
            this.recursive = recursive;
            this.binary = binary;
            Arrays.setAll(buffers, column -> new ByteSink());
        }

        @Override
        public void open(Value[] args) {
            current = null;
            rowid = -1;
            if (args.length == 0 || args[0].isNull()) {
                return;
            }
            document.open(text.copy(args[0].withBytes(text)));
            if (args.length == 1) {
                rootPath.setText("$");
            } else if (rootPath.copy(args[1].withBytes(rootPath)).isNull()) {
                return;
            }
            Place place = new Place(null);
            place.item = document.root;
            place.value = document.root;
            parentPathLength = 1;
            for (path.open(rootPath); path.hasStep(); place.index = path.index()) {
                parentPathLength = path.position();
                if (!path.step(document, place.value) || path.item < 0) {
                    return;
                }
                place = moveTo(new Place(place), path.item);
            }
            start = place;
            current = recursive || !isContainer(place) ? place : firstChild(place);
        }

        private boolean isContainer(Place place) {
            return document.isContainer(place.value);
        }

        private Place moveTo(Place place, int item) {
            place.item = item;
            place.value = document.valueOf(Objects.requireNonNull(place.parent).value, item);
            return place;
        }

        private @Nullable Place firstChild(Place place) {
            int item = document.payload(place.value);
            return isContainer(place) && item < document.endOf(place.value) ? moveTo(new Place(place), item) : null;
        }

        @Override
        public boolean next() {
            if (current != null && rowid++ >= 0) {
                Place child = recursive ? firstChild(current) : null;
                current = child != null ? child : following(current);
            }
            return current != null;
        }

        /** The next sibling of this place, or of the nearest one around it that has any. */
        private @Nullable Place following(Place from) {
            for (Place place = from; !place.equals(start); place = Objects.requireNonNull(place.parent)) {
                int item = document.endOf(place.value);
                if (item < document.endOf(Objects.requireNonNull(place.parent).value)) {
                    place.index++;
                    return moveTo(place, item);
                }
            }
            return null;
        }

        @Override
        public Value column(int index) {
            Place place = Objects.requireNonNull(current);
            Place parent = place.equals(start) ? null : place.parent;
            Value out = row[index];
            ByteSink buffer = buffers[index];
            buffer.clear();
            return switch (index) {
                case KEY -> key(place, buffer, out);
                case VALUE -> document.toSql(place.value, binary, buffer, out);
                case TYPE -> buffer.append(document.typeName(place.value)).asText(out);
                case ATOM -> isContainer(place) ? out.setNull() : document.toSql(place.value, binary, buffer, out);
                case ID -> out.setLong(id(place));
                case PARENT -> recursive && parent != null ? out.setLong(id(parent)) : out.setNull();
                case FULLKEY -> appendPath(place, buffer).asText(out);
                case PATH ->
                    parent != null
                            ? appendPath(parent, buffer).asText(out)
                            : out.point(
                                    Value.TEXT,
                                    rootPath.array(),
                                    rootPath.offset(),
                                    recursive ? parentPathLength : rootPath.length());
                case JSON -> text;
                default -> rootPath;
            };
        }

        /** As in SQLite, the offset in the binary form. */
        private int id(Place place) {
            return place.item - document.root;
        }

        private Value key(Place place, ByteSink buffer, Value out) {
            if (place.equals(start) && (!recursive || rootPath.length() == 1)) {
                return out.setNull();
            }
            return place.item == place.value
                    ? out.setLong(place.index)
                    : document.toSql(place.item, false, buffer, out);
        }

        private ByteSink appendPath(Place place, ByteSink into) {
            if (place.equals(start)) {
                return into.append(rootPath);
            }
            appendPath(Objects.requireNonNull(place.parent), into);
            return place.item == place.value
                    ? into.append('[').appendNumber(place.index, 0).append(']')
                    : JsonPath.appendStep(document.bytes, document.payload(place.item), place.value, into);
        }

        @Override
        public long rowid() {
            return rowid;
        }
    }
}
