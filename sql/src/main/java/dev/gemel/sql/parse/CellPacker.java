package dev.gemel.sql.parse;

import dev.gemel.sql.syntax.PackedCells;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.Arrays;

/** Makes {@link PackedCells} of the tokens of literals and parameters. */
final class CellPacker {
    private final RecordWriter fields = new RecordWriter();
    private final Value value = new Value();
    private int[] places = new int[8];
    private int size;
    private int keptCells;
    private int keptBytes;

    /** Takes a literal, which is that part of the text. */
    void addLiteral(int type, String text, int from, int to, boolean negative) {
        add(fields.length());
        fields.add(Literals.read(type, text, from, to, negative, value));
    }

    /** Its index is given when the row is kept. */
    void addParameter() {
        add(-1);
    }

    private void add(int place) {
        if (size == places.length) {
            places = Arrays.copyOf(places, size + size / 2);
        }
        places[size++] = place;
    }

    /** Keeps the cells that were added since the last call. */
    void keepRow(ParameterNumbers numbers) {
        for (; keptCells < size; keptCells++) {
            if (places[keptCells] < 0) {
                places[keptCells] = ~numbers.takeUnnamed();
            }
        }
        keptBytes = fields.length();
    }

    /** Leaves out what has not been kept. */
    PackedCells finish() {
        return new PackedCells(Arrays.copyOf(fields.array(), keptBytes), Arrays.copyOf(places, keptCells));
    }
}
