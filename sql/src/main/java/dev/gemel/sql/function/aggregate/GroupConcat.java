package dev.gemel.sql.function.aggregate;

import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;

/** The aggregates group_concat and string_agg. */
final class GroupConcat extends Concatenation {
    private final boolean hasSeparator;

    GroupConcat(boolean hasSeparator) {
        this.hasSeparator = hasSeparator;
    }

    @Override
    protected boolean skips(Value[] args) {
        return args[0].isNull();
    }

    @Override
    protected void appendSeparator(Value[] args, ByteSink text) {
        if (hasSeparator) {
            text.append(args[1]);
        } else {
            text.append(',');
        }
    }

    @Override
    protected void appendItem(Value[] args, ByteSink text) {
        text.append(args[0]);
    }
}
