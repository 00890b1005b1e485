package dev.gemel.sql.function;

import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.NumberText;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** A built-in scalar function at one call site: converts its arguments and holds its result, in reused registers. */
public final class Call implements Scalar {
    /** The code of a function. The result is NULL unless it sets one. */
    public interface Body {
        void apply(Call call);
    }

    private final CallSite site;
    private final boolean strict;
    private final Body body;
    private final Value[] converted;
    private final Value out = new Value();
    private final ByteSink builder = new ByteSink();
    private Value[] args = {};

    /** A {@code strict} function gives NULL, without running, when any argument is NULL. */
    public Call(CallSite site, boolean strict, Body body) {
        this.site = site;
        this.strict = strict;
        this.body = body;
        this.converted = Value.array(site.argumentCount());
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // spares the collector's barrier
    public Value call(Value[] arguments) {
        out.setNull();
        for (int i = 0; strict && i < converted.length; i++) {
            if (arguments[i].isNull()) {
                return out;
            }
        }
        if (args != arguments) {
            args = arguments;
        }
        body.apply(this);
        return out;
    }

    public Body body() {
        return body;
    }

    public CallSite site() {
        return site;
    }

    public int count() {
        return converted.length;
    }

    public Value argument(int index) {
        return args[index];
    }

    public boolean isNull(int index) {
        return args[index].isNull();
    }

    public boolean isBlob(int index) {
        return args[index].type() == Value.BLOB;
    }

    public long integer(int index) {
        return args[index].asLong();
    }

    public double real(int index) {
        return args[index].asDouble();
    }

    /** An argument that is not NULL, as bytes: a number as its text. */
    public Value text(int index) {
        return args[index].withBytes(converted[index]);
    }

    /** The argument as a number if it is one, or is text that spells one and nothing else. */
    public @Nullable Value number(int index) {
        Value value = args[index];
        if (value.type() == Value.TEXT && NumberText.parse(value, converted[index])) {
            return converted[index];
        }
        return value.isNumber() ? value : null;
    }

    /** An empty buffer for the result. */
    public ByteSink builder() {
        builder.clear();
        return builder;
    }

    /** The result's register. */
    public Value out() {
        return out;
    }

    public void setInteger(long value) {
        out.setLong(value);
    }

    public void setReal(double value) {
        out.setDouble(value);
    }

    public void setText(ByteSink text) {
        text.asText(out);
    }
}
