package dev.gemel.sql.storage;

import dev.gemel.mergetree.scan.KeyPrefix;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.IndexColumn;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.function.registry.Functions;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;

/** The key of a table's or an index's tree. Its declared terms are its prefix. */
public final class KeyLayout implements KeyPrefix {
    private final KeyTerm[] terms;
    private final int declared;
    private final int tableKeyStart;

    private KeyLayout(List<KeyTerm> terms, int declared, int tableKeyStart) {
        this.terms = terms.toArray(new KeyTerm[0]);
        this.declared = declared;
        this.tableKeyStart = tableKeyStart;
    }

    public static KeyLayout of(Table table, Functions functions) {
        List<KeyTerm> terms = tableKey(table, functions);
        return new KeyLayout(terms, terms.size(), 0);
    }

    public static KeyLayout of(Table table, Index index, Functions functions) {
        List<KeyTerm> terms = terms(table, index.columns(), functions);
        int declared = terms.size();
        terms.addAll(tableKey(table, functions));
        return new KeyLayout(terms, declared, declared);
    }

    private static List<KeyTerm> tableKey(Table table, Functions functions) {
        return table.withoutRowid()
                ? terms(table, table.primaryKey(), functions)
                : List.of(new KeyTerm(table.columns().size(), null, Collation.BINARY, false, Affinity.INTEGER));
    }

    private static List<KeyTerm> terms(Table table, List<IndexColumn> columns, Functions functions) {
        List<KeyTerm> terms = new ArrayList<>();
        for (IndexColumn term : columns) {
            int column = term.column();
            Affinity affinity =
                    column < 0 ? Affinity.NONE : table.columns().get(column).affinity();
            int position = column >= 0 && column == table.rowidAlias()
                    ? table.columns().size()
                    : column;
            terms.add(new KeyTerm(
                    position, term.expression(), collation(term.collation(), functions), term.descending(), affinity));
        }
        return terms;
    }

    public static Collation collation(String name, Functions functions) {
        Collation collation = functions.collation(name);
        if (collation == null) {
            throw SqlException.error("no such collation sequence: " + name);
        }
        return collation;
    }

    public int size() {
        return terms.length;
    }

    public KeyTerm term(int index) {
        return terms[index];
    }

    /** How many terms the index or primary key was declared with. */
    public int declaredSize() {
        return declared;
    }

    /** The first term that holds a column, or -1. */
    public int termOf(int column) {
        for (int i = 0; i < terms.length; i++) {
            if (terms[i].column() == column) {
                return i;
            }
        }
        return -1;
    }

    /** Moves a reader that is at the start of a key to the start of a term. */
    public void skipTo(int term, KeyReader key) {
        for (int i = 0; i < term; i++) {
            key.skip(terms[i].descending());
        }
    }

    /** Moves a reader that is at the start of a key to where the table's key begins, and returns that offset. */
    public int tableKeyOffset(KeyReader key) {
        skipTo(tableKeyStart, key);
        return key.position();
    }

    @Override
    public int lengthOf(byte[] key, int offset, int length) {
        KeyReader reader = new KeyReader();
        reader.reset(key, offset, length);
        skipTo(declared, reader);
        return reader.position() - offset;
    }

    /** Writes an index entry's value, given the value of each term. */
    public void writeCorrections(Value[] values, RecordWriter record) {
        record.clear();
        int needed = 0;
        for (int i = 0; i < terms.length; i++) {
            needed = terms[i].isExact(values[i]) ? needed : i + 1;
        }
        for (int i = 0; i < needed; i++) {
            if (terms[i].isExact(values[i])) {
                record.addNull();
            } else {
                record.add(values[i]);
            }
        }
    }
}
