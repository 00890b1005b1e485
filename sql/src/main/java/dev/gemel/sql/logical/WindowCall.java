package dev.gemel.sql.logical;

import dev.gemel.sql.function.Ranking;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.syntax.Window;
import dev.gemel.sql.value.Collation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One call of a function over a window.
 *
 * @param name in lower case
 * @param aggregate null for a function that exists only over a window
 * @param inputs the arguments, and then the filter if there is one
 * @param frame its offsets as written are replaced by {@code startOffset} and {@code endOffset}
 */
public record WindowCall(
        String name,
        SqlFunction.@Nullable OfAggregate aggregate,
        boolean builtIn,
        Collation collation,
        List<Expr> inputs,
        boolean filtered,
        Window.Frame frame,
        @Nullable Expr startOffset,
        @Nullable Expr endOffset) {
    /** The offsets are constants, and stay as they are. */
    public WindowCall map(Expr.Mapping mapping) {
        return new WindowCall(
                name,
                aggregate,
                builtIn,
                collation,
                Expr.mapAll(inputs, mapping),
                filtered,
                frame,
                startOffset,
                endOffset);
    }

    /** Whether its result depends on which rows are equal in the window's order. */
    public boolean needsPeers() {
        Ranking ranking = aggregate == null ? Ranking.named(name) : null;
        if (ranking != null && !ranking.usesFrame()) {
            return ranking != Ranking.ROW_NUMBER
                    && ranking != Ranking.NTILE
                    && ranking != Ranking.LAG
                    && ranking != Ranking.LEAD;
        }
        return frame.unit() != Window.Unit.ROWS
                || frame.exclude() == Window.Exclude.GROUP
                || frame.exclude() == Window.Exclude.TIES;
    }
}
