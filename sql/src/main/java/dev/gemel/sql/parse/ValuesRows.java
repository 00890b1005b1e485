package dev.gemel.sql.parse;

import dev.gemel.sql.syntax.Expression;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/**
 * The rows of a VALUES list. A row of literals is kept as its place in the text, and read each time that it is asked for,
 * so a long list takes little more memory than its text.
 */
final class ValuesRows extends AbstractList<List<Expression>> implements RandomAccess {
    /** A shorter list is read once and for all. */
    private static final int LONG_LIST_ROWS = 256;

    private final String text;
    private final List<List<Expression>> parsed = new ArrayList<>();

    /** For each row its offset in the text, or the complement of its index in {@link #parsed}. */
    private int[] places = new int[1];

    private int size;

    ValuesRows(String text) {
        this.text = text;
    }

    void addLiterals(int offset) {
        if (size == places.length) {
            places = Arrays.copyOf(places, size + size / 2 + 4);
        }
        places[size++] = offset;
    }

    void addLiterals(ValuesRows others) {
        for (int i = 0; i < others.size; i++) {
            addLiterals(others.places[i]);
        }
    }

    void addParsed(List<Expression> row) {
        addLiterals(~parsed.size());
        parsed.add(row);
    }

    /** The list in the form in which a syntax tree keeps it. */
    List<List<Expression>> finish() {
        return size < LONG_LIST_ROWS ? new ArrayList<>(this) : this;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public List<Expression> get(int index) {
        int place = places[Objects.checkIndex(index, size)];
        return place < 0 ? parsed.get(~place) : Tokenizer.literalsAt(text, place);
    }
}
