package dev.gemel.sql.function.json;

import dev.gemel.sql.function.aggregate.Concatenation;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** The aggregates json_group_array and json_group_object, and their twins that give JSONB. */
final class JsonGroup extends Concatenation {
    private final boolean object;
    private final Value label = new Value();
    private final ByteSink result = new ByteSink();

    private final @Nullable JsonDocument binary;

    JsonGroup(boolean object, boolean binary) {
        this.object = object;
        this.binary = binary ? new JsonDocument() : null;
    }

    @Override
    protected boolean skips(Value[] args) {
        return object && args[0].isNull();
    }

    @Override
    protected void appendSeparator(Value[] args, ByteSink text) {
        text.append(',');
    }

    @Override
    protected void appendItem(Value[] args, ByteSink text) {
        if (object) {
            JsonValues.appendString(args[0].withBytes(label), text).append(':');
        }
        JsonValues.append(args[object ? 1 : 0], text);
    }

    @Override
    protected Value finish(Value joined) {
        result.clear();
        result.append(object ? '{' : '[').append(joined).append(object ? '}' : ']');
        result.asText(joined).markJson(true);
        return binary == null ? joined : binary.convert(joined);
    }
}
