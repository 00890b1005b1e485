package dev.gemel.sql.logical;

import dev.gemel.sql.syntax.PackedCells;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The rows of VALUES, or the items of an IN list. Literals and parameters are packed, since a list can have millions.
 *
 * @param fields one record with a field for each cell, row by row; that of any but a literal is NULL
 * @param computed the cells that are neither literals nor packed parameters; empty only if all are literals
 * @param cells the numbers of the cells that are not literals, in ascending order
 * @param parameters for each of those, the index of its parameter, or -1 for the next that is computed
 */
public record Values(int count, @Override int width, byte[] fields, List<Expr> computed, int[] cells, int[] parameters)
        implements Query {
    /** Takes the cells row by row. */
    public static final class Builder {
        private final RecordWriter fields = new RecordWriter();
        private final List<Expr> computed = new ArrayList<>();
        private int[] cells = new int[4];
        private int[] parameters = new int[4];
        private int others;
        private int size;

        public void add(Expr cell) {
            Value literal = cell.literalValue();
            if (literal != null) {
                fields.add(literal);
                size++;
            } else {
                addOther(-1);
                computed.add(cell);
            }
        }

        /** Adds the cells from {@code first} on. */
        public void addAll(PackedCells packed, int first) {
            for (int i = first; i < packed.size(); i++) {
                int parameter = packed.parameter(i);
                if (parameter < 0) {
                    packed.appendField(i, fields);
                    size++;
                } else if (computed.isEmpty()) {
                    add(Expr.of(new Op.Parameter(parameter)));
                } else {
                    addOther(parameter);
                }
            }
        }

        private void addOther(int parameter) {
            if (others == cells.length) {
                cells = Arrays.copyOf(cells, 2 * others);
                parameters = Arrays.copyOf(parameters, 2 * others);
            }
            fields.addNull();
            cells[others] = size++;
            parameters[others++] = parameter;
        }

        public Values build(int width) {
            return new Values(
                    size / width,
                    width,
                    fields.toBytes(),
                    List.copyOf(computed),
                    Arrays.copyOf(cells, others),
                    Arrays.copyOf(parameters, others));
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
        return new Values(count, width, fields, Expr.mapAll(computed, mapping), cells, parameters);
    }

    @Override
    public void collect(List<Expr> expressions, BitSet defined) {
        expressions.addAll(computed);
    }
}
