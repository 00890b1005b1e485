package dev.gemel.sql.write;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.scan.PrefixSeeking;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.ModeOption;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.eval.Evaluator;
import dev.gemel.sql.storage.KeyLayout;
import dev.gemel.sql.storage.KeyTerm;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The entry that one {@link Row} has in one index. */
final class IndexEntry {
    final Index index;
    final Tree tree;
    final ModeOption mode;
    final KeyLayout layout;
    final KeyWriter key = new KeyWriter();
    final RecordWriter value = new RecordWriter();
    /** By declared term; null for a column. */
    final @Nullable Formula[] expressions;

    final @Nullable Formula condition;
    /** False if a partial index leaves the row out. */
    boolean present;
    /** Whether no other row may have the same declared terms: the index is unique, and none is NULL. */
    boolean exclusive;
    /** The length of the declared terms within the key. */
    int prefixLength;

    private final Row row;
    private final Value[] terms;
    private @Nullable Cursor cursor;

    IndexEntry(WriteRun execution, Table table, Index index, Row row, ModeOption mode) {
        this.index = index;
        this.row = row;
        this.mode = mode;
        tree = mode.on(execution.tree(table.schema(), index.treeId()));

        layout = KeyLayout.of(table, index, execution.context.functions());
        terms = new Value[layout.size()];
        expressions = new Formula[layout.declaredSize()];
        for (int i = 0; i < terms.length; i++) {
            KeyTerm term = layout.term(i);
            Expression formula = term.expression();
            terms[i] = formula == null ? row.values[term.column()] : new Value();
            if (formula != null) {
                expressions[i] = execution.definition(row).stored(formula, "an index");
            }
        }
        Expression where = index.where();
        condition = where == null ? null : execution.definition(row).stored(where, "an index");
    }

    boolean dependsOn(BitSet columns) {
        for (int i = 0; i < expressions.length; i++) {
            Formula formula = expressions[i];
            if (formula == null ? columns.get(layout.term(i).column()) : row.isRead(formula, columns)) {
                return true;
            }
        }
        return condition != null && row.isRead(condition, columns);
    }

    void encode(ByteSink tableKey) {
        present = condition == null || condition.truth() == Evaluator.TRUE;
        exclusive = present && index.unique();
        if (!present) {
            return;
        }
        key.clear();
        for (int i = 0; i < expressions.length; i++) {
            Formula formula = expressions[i];
            KeyTerm term = layout.term(i);
            Value content = formula == null ? row.get(term.column()) : formula.eval();
            exclusive &= !content.isNull();
            term.write(content, key);
        }
        prefixLength = key.length();
        key.append(tableKey.array(), 0, tableKey.length());
        layout.writeCorrections(terms, value);
    }

    /** Whether some row has these declared terms. If so, {@code holder} becomes its key. */
    boolean findHolder(ByteSink holder) {
        if (!exclusive) {
            return false;
        }
        Cursor at = cursor != null ? cursor : tree.cursor();
        cursor = at;
        if (!((PrefixSeeking) at).seekPrefix(key.array(), prefixLength, layout)) {
            return false;
        }
        holder.clear();
        holder.append(at.keyArray(), at.keyOffset() + prefixLength, at.keyLength() - prefixLength);
        return true;
    }

    void insert() {
        if (present) {
            tree.put(key.array(), 0, key.length(), value.array(), 0, value.length(), mode.stored());
        }
    }

    void remove() {
        if (present) {
            tree.delete(key.array(), 0, key.length(), mode.stored());
        }
    }

    void replace(IndexEntry old) {
        if (!hasKeyOf(old)) {
            old.remove();
            insert();
        } else if (!value.hasSameBytes(old.value)) {
            insert();
        }
    }

    private boolean hasKeyOf(IndexEntry other) {
        return present && other.present && key.hasSameBytes(other.key);
    }

    SqlException duplicate(WriteRun execution, ConflictAction action) {
        return UniqueKeys.duplicate(execution, action, row.subject, index.name(), layout);
    }
}
