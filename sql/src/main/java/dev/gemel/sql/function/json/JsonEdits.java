package dev.gemel.sql.function.json;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.Call;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;

/**
 * The JSON functions that change a document, at one call site. They splice a copy of its binary form in the steps that
 * SQLite takes, since those decide how long each header ends up.
 */
final class JsonEdits {
    /** What to do at the end of a path. */
    enum Edit {
        INSERT,
        REPLACE,
        SET,
        ARRAY_INSERT,
        REMOVE
    }

    private static final byte[] EMPTY_CONTAINERS = {Jsonb.OBJECT, Jsonb.ARRAY};

    private final Call call;
    private final boolean binary;
    private final JsonDocument given = new JsonDocument();
    private final JsonDocument edited = new JsonDocument();
    private final JsonDocument empty = new JsonDocument();
    private final JsonPath path = new JsonPath();
    private final ByteSink copy = new ByteSink();

    /** The value that is being put in, and what goes into {@link #copy} with it. */
    private final ByteSink value = new ByteSink();

    private final ByteSink insertion = new ByteSink();
    private final Value scratch = new Value();

    /** With {@code binary}, the result is JSONB. */
    JsonEdits(Call call, boolean binary) {
        this.call = call;
        this.binary = binary;
        empty.point(EMPTY_CONTAINERS, 0, EMPTY_CONTAINERS.length);
    }

    private void begin() {
        given.open(call.text(0));
        copy.clear();
        copy.appendRange(given.bytes, given.root, given.end);
        changed();
    }

    private void changed() {
        edited.point(copy.array(), 0, copy.length());
    }

    private void finish() {
        edited.toJson(0, binary, call.builder(), call.out());
    }

    void put(String name, Edit edit) {
        if (call.count() > 0 && call.count() % 2 == 0) {
            throw SqlException.error(name + "() needs an odd number of arguments");
        } else if (call.count() == 0 || call.isNull(0)) {
            return;
        }
        begin();
        for (int i = 1; i < call.count(); i += 2) {
            if (call.isNull(i)) {
                continue;
            }
            path.open(call.text(i));
            setValue(call.argument(i + 1));
            if (path.hasStep()) {
                edit(0, edit, 1);
            } else if (edit == Edit.SET || edit == Edit.REPLACE) {
                splice(0, copy.length(), value.array(), 0, value.length());
            }
        }
        finish();
    }

    private void setValue(Value argument) {
        value.clear();
        if (argument.isNull()) {
            value.append(Jsonb.NULL);
        } else if (argument.type() == Value.REAL && Double.isInfinite(argument.real())) {
            JsonParser.appendInfinity(argument.real() < 0, value);
        } else if (argument.isJson() || argument.type() == Value.BLOB) {
            given.open(argument.isJson() ? argument : JsonValues.requireJsonb(argument));
            value.appendRange(given.bytes, given.root, given.end);
        } else {
            int type = argument.type() == Value.TEXT
                    ? Jsonb.TEXT_RAW
                    : argument.type() == Value.REAL ? Jsonb.REAL : Jsonb.INTEGER;
            Value text = argument.withBytes(scratch);
            Jsonb.append(type, text.array(), text.offset(), text.end(), value);
        }
    }

    void remove() {
        if (call.count() == 0 || call.isNull(0)) {
            return;
        }
        begin();
        for (int i = 1; i < call.count(); i++) {
            if (call.isNull(i) || !path.open(call.text(i)).hasStep()) {
                return;
            }
            edit(0, Edit.REMOVE, 1);
        }
        finish();
    }

    /** Takes the path's next step from a value, and mends that value's size afterwards. */
    private void edit(int container, Edit edit, int depth) {
        checkDepth(depth);
        int size = edited.endOf(container) - edited.payload(container);
        int before = copy.length();
        if (!path.step(edited, container)) {
            return;
        } else if (path.item >= 0) {
            int found = edited.valueOf(container, path.item);
            if (path.hasStep()) {
                edit(found, edit, depth + 1);
            } else {
                change(path.item, found, edit);
            }
        } else if (edit != Edit.REPLACE && edit != Edit.REMOVE) {
            int end = ~path.item;
            insertion.clear();
            if (create(edited.type(container) == Jsonb.OBJECT, edit, depth + 1)) {
                insert(end);
            }
        }
        mendSize(container, size, before);
    }

    private static void checkDepth(int depth) {
        if (depth > Jsonb.MAX_DEPTH) {
            throw SqlException.data("JSON nested too deep");
        }
    }

    /** For a container whose payload had this size when the whole had that length. */
    private void mendSize(int container, int size, int lengthBefore) {
        if (copy.length() != lengthBefore) {
            Jsonb.setSize(copy, container, size + copy.length() - lengthBefore);
            changed();
        }
    }

    private void change(int item, int found, Edit edit) {
        switch (edit) {
            case INSERT -> {}
            case REPLACE, SET -> splice(found, edited.endOf(found), value.array(), 0, value.length());
            case REMOVE -> cut(item, edited.endOf(found));
            case ARRAY_INSERT -> {
                path.requireElement();
                splice(item, item, value.array(), 0, value.length());
            }
        }
    }

    /** Appends the missing item to {@link #insertion}, with what the rest of the path needs in it; false if that cannot be. */
    private boolean create(boolean labelled, Edit edit, int depth) {
        if (edit == Edit.ARRAY_INSERT && (labelled || !path.hasStep())) {
            path.requireElement();
        }
        if (labelled) {
            path.writeLabel(insertion);
        }
        if (!path.hasStep()) {
            insertion.append(value.array(), 0, value.length());
            return true;
        }
        checkDepth(depth);
        boolean object = path.nextIsLabel();
        int container = insertion.length();
        insertion.append(object ? Jsonb.OBJECT : Jsonb.ARRAY);
        if (!path.step(empty, object ? 0 : 1) || !create(object, edit, depth + 1)) {
            return false;
        }
        Jsonb.setSize(insertion, container, insertion.length() - container - 1);
        return true;
    }

    void patch() {
        if (!call.isNull(0)) {
            begin();
            if (!call.isNull(1)) {
                given.open(call.text(1));
                merge(0, given.root, 1);
                finish();
            }
        }
    }

    /** The merge patch of RFC 7396, of a value of {@link #given} into one of {@link #edited}. */
    private void merge(int target, int patch, int depth) {
        int end = edited.endOf(target);
        int limit = given.endOf(patch);
        if (given.type(patch) != Jsonb.OBJECT) {
            splice(target, end, given.bytes, patch, limit);
            return;
        }
        checkDepth(depth);
        int first = edited.payload(target);
        int before = copy.length();
        if (edited.type(target) != Jsonb.OBJECT) {
            cut(first, end);
            copy.array()[target] = (byte) ((copy.array()[target] & 0xF0) | Jsonb.OBJECT);
        }
        for (int label = given.payload(patch); label < limit; ) {
            int change = given.valueOf(patch, label);
            if (!Jsonb.isText(given.type(label))) {
                throw Jsonb.malformed();
            }
            int endNow = end + copy.length() - before;
            Value name = given.toSql(label, false, value, scratch);
            int item = edited.member(first, endNow, name.array(), name.offset(), name.end());
            if (item >= 0) {
                int found = edited.endOf(item, endNow);
                int endOfFound = edited.endOf(found, endNow);
                if (given.type(change) == Jsonb.NULL) {
                    cut(item, endOfFound);
                } else {
                    merge(found, change, depth + 1);
                }
            } else if (given.type(change) != Jsonb.NULL) {
                insertion.clear();
                insertion.appendRange(given.bytes, label, change).append(Jsonb.NULL);
                insert(endNow);
                merge(endNow + change - label, change, depth + 1);
            }
            label = given.endOf(change);
        }
        mendSize(target, end - first, before);
    }

    private void insert(int at) {
        splice(at, at, insertion.array(), 0, insertion.length());
    }

    private void cut(int from, int to) {
        Jsonb.resize(copy, from, to - from, 0);
        changed();
    }

    /** A slightly shorter value takes a longer header where that makes it fit, so that nothing moves. */
    private void splice(int from, int to, byte[] with, int start, int end) {
        int header = Jsonb.headerBytes(with[start]);
        int size = end - start - header;
        int longer = to - from - size;
        if (longer > header && longer <= 9 && Integer.bitCount(longer - 1) == 1 && (with[start] & 15) > Jsonb.FALSE) {
            Jsonb.putHeader(copy.array(), from, longer, with[start] & 15, size);
            System.arraycopy(with, start + header, copy.array(), from + longer, size);
        } else {
            Jsonb.resize(copy, from, to - from, end - start);
            System.arraycopy(with, start, copy.array(), from, end - start);
        }
        changed();
    }
}
