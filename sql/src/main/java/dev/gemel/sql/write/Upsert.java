package dev.gemel.sql.write;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.eval.Evaluator;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.storage.KeyLayout;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Ordering;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Registers;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One ON CONFLICT clause of an INSERT. */
final class Upsert {
    private final RowWriter inserted;
    /** Whether the clause has no target, and so covers every key. */
    private final boolean general;
    /** Null for the table's own key. */
    private @Nullable IndexEntry target;

    /** Null for DO NOTHING. */
    private final @Nullable Action action;

    /** A DO UPDATE. {@code names} is the scope of its expressions. */
    record Action(
            RowUpdate change,
            Assignments assignments,
            @Nullable Formula condition,
            Registers excluded,
            Binding names) {}

    private Upsert(Site site, RowWriter inserted, Change.Upsert clause, String label) {
        this.inserted = inserted;
        general = clause.target().isEmpty();
        if (!general && !findTarget(site.names.withRow(site.alias, inserted.row), clause)) {
            throw SqlException.error(label + "ON CONFLICT clause does not match any PRIMARY KEY or UNIQUE constraint");
        }
        action = clause.assignments().isEmpty() ? null : action(site, inserted.table, clause);
    }

    static List<Upsert> compile(Site site, RowWriter inserted, List<Change.Upsert> clauses) {
        List<Upsert> all = new ArrayList<>();
        for (Change.Upsert clause : clauses) {
            all.add(new Upsert(site, inserted, clause, clauses.size() == 1 ? "" : ordinal(all.size() + 1) + " "));
        }
        return all;
    }

    private static String ordinal(int number) {
        int last = number / 10 % 10 == 1 ? 0 : number % 10;
        return number + (last == 1 ? "st" : last == 2 ? "nd" : last == 3 ? "rd" : "th");
    }

    private static Action action(Site site, Table table, Change.Upsert clause) {
        Assignments assignments = new Assignments(site.subject, clause.assignments());
        RowUpdate change = new RowUpdate(site, table, assignments.columns(), ConflictAction.ABORT);
        Registers excluded = new Registers(site.subject.rowid() + 1);
        Binding names = site.names.withExcluded(site.subject, excluded).withRow(site.alias, change.old);
        assignments.bind(names);
        Expression where = clause.where();
        return new Action(change, assignments, where == null ? null : names.expression(where), excluded, names);
    }

    private boolean findTarget(Binding names, Change.Upsert clause) {
        List<Formula> terms = new ArrayList<>();
        for (Ordering term : clause.target()) {
            if (term.nullsFirst() != null) {
                throw SqlException.error("unsupported use of NULLS " + (term.nullsFirst() ? "FIRST" : "LAST"));
            }
            terms.add(names.expression(term.expression()));
        }
        Expression written = clause.targetWhere();
        Formula where = written == null ? null : names.expression(written);
        if (matches(terms, inserted.layout.key(), new Formula[terms.size()])) {
            return true;
        }
        for (IndexEntry index : inserted.indexes) {
            boolean implied =
                    index.condition == null || (where != null && where.expr().isSame(index.condition.expr()));
            if (index.index.unique() && implied && matches(terms, index.layout, index.expressions)) {
                target = index;
                return true;
            }
        }
        return false;
    }

    /** Whether the terms are those of the key, in any order. A term need not name its collation. */
    private boolean matches(List<Formula> terms, KeyLayout key, @Nullable Formula[] expressions) {
        boolean all = terms.size() == key.declaredSize();
        for (int i = 0; all && i < terms.size(); i++) {
            Formula formula = expressions[i];
            all = false;
            for (Formula written : terms) {
                Expr term = written.expr();
                Collation collation = term.explicitCollation();
                boolean same = formula != null
                        ? term.core().isSame(formula.expr().core())
                        : term.core().op() instanceof Op.ColumnRef column
                                && inserted.row.subject.canonical(column.index())
                                        == key.term(i).column();
                all |= same
                        && (collation == null || collation.isSame(key.term(i).collation()));
            }
        }
        return all;
    }

    /** Whether it handles collisions in an index or, for null, on the table's key. */
    boolean covers(@Nullable IndexEntry index) {
        return general || Objects.equals(index, target);
    }

    @Nullable
    Action action() {
        return action;
    }

    boolean updates() {
        return action != null;
    }

    boolean hasSideEffects() {
        return action != null && action.change.hasSideEffects();
    }

    /** Acts on the row with this key, which the inserted row collided with. */
    void apply(ByteSink holder) {
        if (action == null || !action.change.load(holder)) {
            return;
        }
        action.excluded.moveTo(inserted.row);
        if (action.condition == null || action.condition.truth() == Evaluator.TRUE) {
            action.assignments.evaluate(action.change.next);
            action.change.apply();
        }
    }
}
