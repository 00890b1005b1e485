package dev.gemel.sql.logical;

import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The rows of VALUES, or the items of an IN list. Literals are packed, since a list can have millions.
 *
 * @param fields one record with a field for each cell, row by row; that of a computed cell is NULL
 * @param computed the cells that are not literals
 * @param cells their numbers, in ascending order
 */
public record Values(int count, @Override int width, byte[] fields, List<Expr> computed, int[] cells) implements Query {
    /** Takes the cells row by row. */
    public static final class Builder {
        private final RecordWriter fields = new RecordWriter();
        private final List<Expr> computed = new ArrayList<>();
        private int[] cells = new int[4];
        private int size;

        public void add(Expr cell) {
            Value literal = cell.literalValue();
            if (literal != null) {
                fields.add(literal);
            } else {
                fields.addNull();
                cells = computed.size() < cells.length ? cells : Arrays.copyOf(cells, 2 * cells.length);
                cells[computed.size()] = size;
                computed.add(cell);
            }
            size++;
        }

        public Values build(int width) {
            return new Values(
                    size / width,
                    width,
                    fields.toBytes(),
                    List.copyOf(computed),
                    Arrays.copyOf(cells, computed.size()));
        }
    }

    boolean isSame(Values other) {
        return computed.isEmpty()
                && other.computed.isEmpty()
                && width == other.width
                && Arrays.equals(fields, other.fields);
    }

    @Override
    public Values map(Expr.Mapping mapping) {
        return new Values(count, width, fields, Expr.mapAll(computed, mapping), cells);
    }

    @Override
    public void collect(List<Expr> expressions, BitSet defined) {
        expressions.addAll(computed);
    }
}
