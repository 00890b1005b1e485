package dev.gemel.sql.window;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.eval.Arithmetic;
import dev.gemel.sql.eval.Evaluator;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.syntax.Window.Edge;
import dev.gemel.sql.syntax.Window.Unit;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.SortOrder;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** Finds one end of a frame. As the current row advances, so does the answer. */
final class FrameEdge {
    private final Unit unit;
    private final Edge edge;
    private final @Nullable Evaluator offset;
    private final boolean isEnd;
    private final @Nullable SortOrder order;
    private final Value distance = new Value();
    private final Value current = new Value();
    private final Value other = new Value();
    private final Arithmetic shift;

    /** For RANGE: no group before this one is past the edge. */
    private int searched;

    /** {@code order} is the window's first term, which a RANGE offset applies to. */
    FrameEdge(Unit unit, Edge edge, @Nullable Evaluator offset, boolean isEnd, @Nullable SortOrder order) {
        this.unit = unit;
        this.edge = edge;
        this.offset = offset;
        this.isEnd = isEnd;
        this.order = order;
        boolean adds = (edge == Edge.FOLLOWING) != (order != null && order.descending());
        this.shift = new Arithmetic(adds ? Operator.ADD : Operator.SUBTRACT);
    }

    void startPartition() {
        searched = 0;
        if (offset != null) {
            distance.set(Affinity.NUMERIC.apply(offset.eval(), distance));
            if (!(unit == Unit.RANGE ? distance.isNumber() : distance.type() == Value.INTEGER)
                    || distance.asDouble() < 0) {
                throw SqlException.data("frame " + (isEnd ? "ending" : "starting") + " offset must be a non-negative "
                        + (unit == Unit.RANGE ? "number" : "integer"));
            }
        }
    }

    /** The frame's first row, or for its end, the row after its last. */
    int find(Partition partition, int row, int group) {
        if (edge == Edge.UNBOUNDED_PRECEDING || edge == Edge.UNBOUNDED_FOLLOWING) {
            return isEnd ? partition.size() : 0;
        }
        if (unit == Unit.RANGE && offset != null && order != null) {
            return partition.groupStart(findByValue(partition, group, order));
        }
        long steps = offset == null ? 0 : Math.min(distance.integer(), Integer.MAX_VALUE);
        long ahead = (edge == Edge.PRECEDING ? -steps : steps) + (isEnd ? 1 : 0);
        return unit == Unit.ROWS ? partition.clamp(row + ahead) : partition.groupStart(group + ahead);
    }

    /** An offset means nothing for a value that is not a number: its frame is its peers. */
    private int findByValue(Partition partition, int group, SortOrder term) {
        if (!partition.orderValue(group, current).isNumber()) {
            return group + (isEnd ? 1 : 0);
        }
        Value limit = shift.valueFor(current, distance);
        limit = limit.isNull() ? current : limit;
        for (; partition.hasGroup(searched); searched++) {
            partition.orderValue(searched, other);
            int order = other.isNull()
                    ? (term.nullsFirst() ? -1 : 1)
                    : other.compare(limit, Collation.BINARY) * (term.descending() ? -1 : 1);
            if (order > 0 || (order == 0 && !isEnd)) {
                break;
            }
        }
        return searched;
    }
}
