package dev.gemel.sql.function.json;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.Call;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;

/** The JSON functions that change a document, at one call site. They splice a copy of its text that has no blanks. */
final class JsonEdits {
    /** What to do at the end of a path. */
    enum Edit {
        INSERT,
        REPLACE,
        SET,
        ARRAY_INSERT,
        REMOVE
    }

    private static final byte[] EMPTY_CONTAINERS = {'{', '}', '[', ']'};

    private final Call call;
    private final JsonDocument given = new JsonDocument();
    private final JsonDocument edited = new JsonDocument();
    private final JsonDocument empty = new JsonDocument();
    private final JsonPath path = new JsonPath();
    private final ByteSink text = new ByteSink();

    /** The value that is being put in, and what goes into {@link #text} with it. */
    private final ByteSink value = new ByteSink();

    private final ByteSink insertion = new ByteSink();
    private final ByteSink closers = new ByteSink();
    private final Value scratch = new Value();

    /** Whether the edits have gone deep enough that the result must be checked. */
    private boolean mayBeTooDeep;

    JsonEdits(Call call) {
        this.call = call;
    }

    private void begin() {
        given.open(call.text(0));
        text.clear();
        given.write(given.root, text);
        edited.point(text.array(), 0, text.length());
        mayBeTooDeep = false;
    }

    private void finish() {
        if (mayBeTooDeep && !new JsonCheck().passes(text.array(), 0, text.length())) {
            throw SqlException.data("JSON nested too deep");
        }
        JsonFunctions.setJson(call, text);
    }

    void put(String name, Edit edit) {
        if (call.count() > 0 && call.count() % 2 == 0) {
            throw SqlException.error(name + "() needs an odd number of arguments");
        } else if (call.count() == 0 || call.isNull(0)) {
            return;
        }
        begin();
        for (int i = 1; i < call.count(); i += 2) {
            if (!call.isNull(i)) {
                Value steps = call.text(i);
                path.open(steps);
                setValue(call.argument(i + 1));
                // Each level takes two bytes of either.
                int nesting = JsonText.isContainer(value.array()[0]) ? value.length() : 0;
                mayBeTooDeep |= steps.length() + (long) nesting > 2 * JsonText.MAX_DEPTH;
                edit(edit);
            }
        }
        finish();
    }

    private void setValue(Value argument) {
        value.clear();
        if (argument.type() == Value.REAL && Double.isInfinite(argument.real())) {
            value.append(argument.real() < 0 ? "-9e999" : "9e999");
        } else if (argument.isJson()) {
            given.open(scratch.set(argument));
            given.write(given.root, value);
        } else {
            JsonValues.append(argument, value);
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
            edit(Edit.REMOVE);
        }
        finish();
    }

    private void edit(Edit edit) {
        if (!path.hasStep()) {
            if (edit == Edit.SET || edit == Edit.REPLACE) {
                splice(0, text.length(), value);
            }
            return;
        }
        for (int container = 0; path.step(edited, container); ) {
            if (path.item < 0) {
                if (edit != Edit.REPLACE && edit != Edit.REMOVE) {
                    create(container, edit);
                }
                return;
            }
            int found = JsonText.valueOf(edited.bytes, container, path.item);
            if (!path.hasStep()) {
                change(path.item, found, edit);
                return;
            }
            container = found;
        }
    }

    private void change(int item, int found, Edit edit) {
        switch (edit) {
            case INSERT -> {}
            case REPLACE, SET -> splice(found, edited.endOf(found), value);
            case REMOVE -> removeItem(item, found);
            case ARRAY_INSERT -> {
                path.requireElement();
                splice(item, item, value.append(','));
            }
        }
    }

    private void removeItem(int item, int found) {
        int end = edited.endOf(found);
        boolean last = edited.bytes[end] != ',';
        insertion.clear();
        splice(last && edited.bytes[item - 1] == ',' ? item - 1 : item, last ? end : end + 1, insertion);
    }

    /** Adds the missing item with what the rest of the path needs inside it, or nothing if that cannot be done. */
    private void create(int container, Edit edit) {
        int close = ~path.item;
        boolean labelled = edited.bytes[container] == '{';
        if (edit == Edit.ARRAY_INSERT && labelled) {
            path.requireElement();
        }
        insertion.clear();
        insertion.append(close > container + 1 ? "," : "");
        closers.clear();
        empty.point(EMPTY_CONTAINERS, 0, EMPTY_CONTAINERS.length);
        while (true) {
            if (labelled) {
                path.writeLabel(insertion);
            }
            if (!path.hasStep()) {
                break;
            }
            labelled = path.nextIsLabel();
            insertion.append(labelled ? '{' : '[');
            closers.append(labelled ? '}' : ']');
            if (!path.step(empty, labelled ? 0 : 2)) {
                return;
            }
        }
        if (edit == Edit.ARRAY_INSERT) {
            path.requireElement();
        }
        insertion.append(value.array(), 0, value.length());
        for (int i = closers.length() - 1; i >= 0; i--) {
            insertion.append(closers.array()[i]);
        }
        splice(close, close, insertion);
    }

    void patch() {
        if (!call.isNull(0)) {
            begin();
            if (!call.isNull(1)) {
                given.open(call.text(1));
                merge(0, given.root);
                finish();
            }
        }
    }

    /** The merge patch of RFC 7396, of a value of {@link #given} into one of {@link #edited}. */
    private void merge(int target, int patch) {
        byte[] bytes = given.bytes;
        if (bytes[patch] != '{' || edited.bytes[target] != '{') {
            insertion.clear();
            splice(
                    target,
                    edited.endOf(target),
                    bytes[patch] == '{' ? insertion.append("{}") : given.write(patch, insertion));
        }
        for (int label = bytes[patch] == '{' ? JsonText.firstItem(bytes, patch) : -1; label >= 0; ) {
            int endOfLabel = JsonText.endOfString(bytes, label);
            int change = JsonText.valueAfter(bytes, endOfLabel);
            int item = JsonText.member(edited.bytes, target, bytes, label + 1, endOfLabel - 1);
            if (item >= 0 && bytes[change] == 'n') {
                removeItem(item, JsonText.valueOf(edited.bytes, target, item));
            } else if (item >= 0) {
                merge(JsonText.valueOf(edited.bytes, target, item), change);
            } else if (bytes[change] != 'n') {
                insertion.clear();
                insertion.append(~item > target + 1 ? "," : "").appendRange(bytes, label, endOfLabel);
                int added = ~item + insertion.append(':').length();
                splice(~item, ~item, insertion.append("{}"));
                merge(added, change);
            }
            label = JsonText.itemAfter(bytes, change);
        }
    }

    private void splice(int from, int to, ByteSink with) {
        int growth = with.length() - (to - from);
        if (growth >= 0) {
            text.insert(to, ' ', growth);
        } else {
            System.arraycopy(text.array(), to, text.array(), to + growth, text.length() - to);
            text.truncate(text.length() + growth);
        }
        System.arraycopy(with.array(), 0, text.array(), from, with.length());
        edited.point(text.array(), 0, text.length());
    }
}
