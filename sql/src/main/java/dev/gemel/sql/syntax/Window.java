package dev.gemel.sql.syntax;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What follows OVER, or a definition of the WINDOW clause.
 *
 * @param base the window that it names or extends
 * @param bare whether it is just that name, without parentheses
 */
public record Window(
        @Nullable String base,
        boolean bare,
        List<Expression> partitionBy,
        List<Ordering> orderBy,
        @Nullable Frame frame) {
    /** What a frame's offsets count. */
    public enum Unit {
        ROWS,
        RANGE,
        GROUPS
    }

    /** The kinds of boundary, in their order. */
    public enum Edge {
        UNBOUNDED_PRECEDING,
        PRECEDING,
        CURRENT_ROW,
        FOLLOWING,
        UNBOUNDED_FOLLOWING
    }

    /** The rows left out of a frame. */
    public enum Exclude {
        NO_OTHERS,
        CURRENT_ROW,
        GROUP,
        TIES
    }

    /** One end of a frame. */
    public record Boundary(Edge edge, @Nullable Expression offset) {}

    /** The rows that a window function sees. */
    public record Frame(Unit unit, Boundary start, Boundary end, Exclude exclude) {}

    public List<Expression> expressions() {
        List<Expression> all = new ArrayList<>(partitionBy);
        for (Ordering term : orderBy) {
            all.add(term.expression());
        }
        for (Boundary boundary : frame == null ? List.<Boundary>of() : List.of(frame.start, frame.end)) {
            if (boundary.offset != null) {
                all.add(boundary.offset);
            }
        }
        return all;
    }
}
