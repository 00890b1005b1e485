package dev.gemel.sql.syntax;

import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.Value;
import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/**
 * Literals and parameters, one after another, as a long IN list or VALUES has them. The literals are fields of a record,
 * so the list takes about as much memory as its text, and a plan can take them as they are.
 */
public final class PackedCells extends AbstractList<Expression> implements RandomAccess {
    private final byte[] fields;

    /** For each cell the offset of its field, or the complement of its parameter's index. */
    private final int[] places;

    public PackedCells(byte[] fields, int[] places) {
        this.fields = fields;
        this.places = places;
    }

    @Override
    public int size() {
        return places.length;
    }

    @Override
    public Expression get(int index) {
        int place = places[index];
        if (place < 0) {
            return new Expression.Parameter(~place);
        }
        RecordReader reader = new RecordReader();
        Value value = new Value();
        reader.reset(fields, place, endOfField(place) - place);
        reader.read(0, value);
        return new Expression.Literal(value.toObject());
    }

    /** The index of the parameter in a cell; negative for a literal. */
    public int parameter(int index) {
        return ~places[index];
    }

    /** Appends the field of a literal. */
    public void appendField(int index, ByteSink record) {
        record.appendRange(fields, places[index], endOfField(places[index]));
    }

    private int endOfField(int place) {
        return RecordReader.skipField(fields, place, fields.length);
    }

    /** The cells as rows of one width. */
    public static final class Rows extends AbstractList<List<Expression>> implements RandomAccess {
        private final PackedCells cells;
        private final int width;

        public Rows(PackedCells cells, int width) {
            this.cells = cells;
            this.width = width;
        }

        public PackedCells cells() {
            return cells;
        }

        @Override
        public int size() {
            return cells.size() / width;
        }

        @Override
        public List<Expression> get(int index) {
            return cells.subList(index * width, (index + 1) * width);
        }
    }
}
