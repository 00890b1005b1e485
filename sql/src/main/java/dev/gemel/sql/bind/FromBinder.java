package dev.gemel.sql.bind;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.value.Affinity;
import java.util.ArrayList;
import java.util.List;

/** Binds a FROM clause: first its tables, then, when all names are known, its conditions and arguments. */
final class FromBinder {
    private final Binder statement;
    private final Scope scope;
    private final BlockBuilder join;
    private final List<From> tables = new ArrayList<>();
    private final List<TableBinder.Bound> bound = new ArrayList<>();

    FromBinder(Binder statement, Scope scope, BlockBuilder query) {
        this.statement = statement;
        this.scope = scope;
        this.join = query;
    }

    void bindTables(List<From> written) {
        tables.addAll(written);
        while (!tables.isEmpty()
                && tables.get(0).alias() == null
                && tables.get(0).source() instanceof From.Nested nested) {
            tables.remove(0);
            tables.addAll(0, nested.tables());
        }

        TableBinder binder = new TableBinder(statement, scope);
        for (From from : tables) {
            TableBinder.Bound table = binder.bind(from);
            table.relation().join = from.join();
            join.add(table.relation());
            bound.add(table);
        }
        for (int i = 0; i < tables.size(); i++) {
            expose(tables.get(i), bound.get(i));
        }
    }

    /** Of each pair of columns that USING or NATURAL equates, unqualified names see only one. */
    private void expose(From from, TableBinder.Bound table) {
        List<Slot> right = new ArrayList<>(table.visible());
        List<String> shared = new ArrayList<>();
        for (Name name : from.using()) {
            shared.add(name.text());
        }
        for (Slot slot : from.natural() ? right : List.<Slot>of()) {
            if (!slot.hidden() && indexOf(scope.visible, slot.name(), false) >= 0) {
                shared.add(slot.name());
            }
        }
        for (String name : shared) {
            int leftAt = indexOf(scope.visible, name, true);
            int rightAt = indexOf(table.visible(), name, true);
            if (leftAt < 0 || rightAt < 0) {
                throw SqlException.error("cannot join using column " + name + " - column not present in both tables");
            }
            Slot left = scope.visible.get(leftAt);
            Slot own = table.visible().get(rightAt);
            right.removeIf(slot -> Names.same(slot.name(), name));
            join.on(
                    table.relation(),
                    Exprs.compare(
                            Operator.EQUAL, left.value().get(), own.value().get()));
            if (from.join() == From.Join.RIGHT) {
                scope.visible.set(leftAt, left.withValue(own.value()));
            } else if (from.join() == From.Join.FULL) {
                scope.visible.set(
                        leftAt,
                        left.withValue(
                                () -> either(left.value().get(), own.value().get())));
            }
        }
        scope.visible.addAll(right);
        scope.sources.addAll(table.sources());
    }

    private static Expr either(Expr left, Expr right) {
        return Exprs.asColumn(
                Expr.of(Op.Plain.COALESCE, left, right),
                left.affinity() == right.affinity() ? left.affinity() : Affinity.NONE,
                left.collationOrBinary());
    }

    private static int indexOf(List<Slot> slots, String name, boolean evenHidden) {
        for (int i = 0; i < slots.size(); i++) {
            if (Names.same(slots.get(i).name(), name)
                    && (evenHidden || !slots.get(i).hidden())) {
                return i;
            }
        }
        return -1;
    }

    void bindConditions() {
        for (int i = 0; i < tables.size(); i++) {
            From from = tables.get(i);
            RelationBuilder relation = bound.get(i).relation();
            From.Source source = from.source();
            while (source instanceof From.Nested nested && nested.tables().size() == 1) {
                source = nested.tables().get(0).source();
            }
            if (source instanceof From.Named named && named.arguments() != null) {
                relation.arguments.addAll(statement.expressions.bindAll(named.arguments(), scope));
            }
            if (from.on() != null) {
                join.on(relation, statement.expressions.bind(from.on(), scope));
            }
        }
    }
}
