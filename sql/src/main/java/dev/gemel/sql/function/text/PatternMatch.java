package dev.gemel.sql.function.text;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.Call;
import dev.gemel.sql.function.CallSite;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;

/** The functions like and glob at one call site. The pattern is compiled again only when it changes. */
public final class PatternMatch implements Call.Body {
    private static final int MAX_PATTERN_BYTES = 50_000;

    private final boolean glob;
    private final Wildcards wildcards = new Wildcards();
    private final Value compiled = new Value();
    private int compiledEscape;
    private boolean compiledCaseSensitive;

    PatternMatch(boolean glob) {
        this.glob = glob;
    }

    @Override
    public void apply(Call call) {
        int escape = Wildcards.NO_ESCAPE;
        if (call.count() == 3) {
            if (call.isNull(2)) {
                return;
            }
            escape = escapeCharacter(call.text(2));
        }
        if (call.isNull(0) || call.isNull(1)) {
            return;
        }
        prepare(call.text(0), escape, call.site());
        call.out().setBoolean(matches(call.text(1)));
    }

    /** Sets a pattern, which is text, with no escape character. */
    public void prepare(Value pattern, CallSite site) {
        prepare(pattern, Wildcards.NO_ESCAPE, site);
    }

    /** Whether a text matches the pattern that was last set. */
    public boolean matches(Value text) {
        return wildcards.matches(text.array(), text.offset(), text.end());
    }

    private void prepare(Value pattern, int escape, CallSite site) {
        boolean caseSensitive = glob || site.context().caseSensitiveLike();
        if (compiled.isNull()
                || escape != compiledEscape
                || caseSensitive != compiledCaseSensitive
                || Collation.BINARY.compare(pattern, compiled) != 0) {
            compile(pattern, escape, caseSensitive);
        }
    }

    private static int escapeCharacter(Value text) {
        int end = Utf8.endAtNul(text);
        if (Utf8.count(text.array(), text.offset(), end) != 1) {
            throw SqlException.data("ESCAPE expression must be a single character");
        }
        return Utf8.codePoint(text.array(), text.offset(), end);
    }

    private void compile(Value pattern, int escape, boolean caseSensitive) {
        if (pattern.length() > MAX_PATTERN_BYTES) {
            throw SqlException.limit("LIKE or GLOB pattern too complex");
        }
        if (glob) {
            wildcards.compileGlob(pattern.array(), pattern.offset(), Utf8.endAtNul(pattern));
        } else {
            wildcards.compileLike(pattern.array(), pattern.offset(), Utf8.endAtNul(pattern), escape, caseSensitive);
        }
        compiled.copy(pattern);
        compiledEscape = escape;
        compiledCaseSensitive = caseSensitive;
    }
}
