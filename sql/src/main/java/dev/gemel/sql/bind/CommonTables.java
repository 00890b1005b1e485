package dev.gemel.sql.bind;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Compound;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Recursive;
import dev.gemel.sql.logical.Subquery;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.With;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The common table expressions of one WITH clause. Each is bound where it is mentioned, in the scope of the clause. */
final class CommonTables {
    /** One definition, and how far its binding has got. */
    final class Entry {
        final With.Definition definition;
        private boolean open;
        private @Nullable BoundQuery sharedQuery;

        @Nullable
        Subquery shared;

        /** While a recursive term is bound: the row that it reads, and the scope around that term. */
        @Nullable
        BoundQuery currentRow;

        @Nullable
        Scope recursiveScope;

        Entry(With.Definition definition) {
            this.definition = definition;
        }

        /** Binds the query; afterwards {@link #shared} says whether this mention shares its rows with others. */
        BoundQuery bind(Binder statement) {
            if (sharedQuery != null) {
                return sharedQuery;
            }
            if (open) {
                throw SqlException.error(
                        (currentRow != null ? "recursive reference in a subquery: " : "circular reference: ")
                                + definition.name());
            }
            open = true;
            BoundQuery query = firstRecursiveTerm() > 0
                    ? bindRecursive(statement)
                    : statement.selects.bind(definition.query(), scope);
            open = false;
            Boolean asked = definition.materialized();
            if ((asked != null ? asked : mentions() > 1)
                    && query.query().outerSources().isEmpty()) {
                sharedQuery = query;
                shared = new Subquery(query.query());
            }
            return query;
        }

        private int mentions() {
            String name = definition.name().text();
            return user == null ? 2 : Mentions.count(user, name) - Mentions.count(definition.query(), name);
        }

        /** The recursive terms are the last ones, which name this table in their own FROM clause. */
        private int firstRecursiveTerm() {
            Select query = definition.query();
            int first = query.cores().size();
            while (first > 1
                    && selfMentions(query.cores().get(first - 1)) > 0
                    && query.operators().get(first - 2)
                            == query.operators().get(query.operators().size() - 1)
                    && query.operators().get(first - 2).compareTo(Select.Compound.UNION) <= 0) {
                first--;
            }
            return first == query.cores().size() ? 0 : first;
        }

        private int selfMentions(Select.Core core) {
            int count = 0;
            for (From from : core instanceof Select.Simple simple ? simple.from() : List.<From>of()) {
                count += Mentions.names(from, definition.name().text()) ? 1 : 0;
            }
            if (count > 1) {
                throw SqlException.error("multiple references to recursive table: " + definition.name());
            }
            return count;
        }

        private BoundQuery bindRecursive(Binder statement) {
            Select select = definition.query();
            int first = firstRecursiveTerm();
            Scope inner = scope.with(select.with(), select);
            Select leading = new Select(
                    With.NONE,
                    select.cores().subList(0, first),
                    select.operators().subList(0, first - 1),
                    List.of(),
                    null,
                    null);
            SelectBinder.Term start = first == 1
                    ? statement.selects.term(select.cores().get(0), inner)
                    : new SelectBinder.Term(statement.selects.bind(leading, inner), inner, List.of());
            int source = statement.ids.next();
            recursiveScope = inner;
            BoundQuery body = bindTerms(statement, start, source, start.bound().outputs());
            for (int i = 0; i < body.outputs().size(); i++) {
                if (body.outputs().get(i).affinity()
                        != start.bound().outputs().get(i).affinity()) {
                    // The recursive terms see the columns as the whole has them, which only they themselves can tell.
                    body = bindTerms(statement, start, source, body.outputs());
                    break;
                }
            }
            return new BoundQuery(new Recursive(source, (Compound) body.query()), body.outputs());
        }

        private BoundQuery bindTerms(Binder statement, SelectBinder.Term start, int source, List<Output> columns) {
            Select select = definition.query();
            int first = firstRecursiveTerm();
            Scope inner = Objects.requireNonNull(recursiveScope);
            List<Expr> row = new ArrayList<>();
            for (Output column : columns) {
                row.add(column.in(source, row.size()));
            }
            currentRow = new BoundQuery(Block.plain(List.of(), List.of(), row), columns);
            List<SelectBinder.Term> terms = new ArrayList<>(List.of(start));
            for (Select.Core core : select.cores().subList(first, select.cores().size())) {
                SelectBinder.Term term = statement.selects.term(core, inner);
                if (term.bound().query() instanceof Block block
                        && (block.grouping() != null || !block.windows().isEmpty())) {
                    throw SqlException.error(
                            block.grouping() != null
                                    ? "recursive aggregate queries not supported"
                                    : "cannot use window functions in recursive queries");
                }
                terms.add(term);
            }
            currentRow = null;
            return statement.selects.compound(
                    terms,
                    select.operators().subList(first - 1, select.operators().size()),
                    select,
                    inner);
        }
    }

    private final List<Entry> entries = new ArrayList<>();
    private final @Nullable CommonTables outer;
    private final Scope scope;

    /** The query that the clause belongs to; null for a statement that writes. */
    private final @Nullable Select user;

    CommonTables(With with, @Nullable CommonTables outer, Scope scope, @Nullable Select user) {
        this.outer = outer;
        this.scope = scope;
        this.user = user;
        for (With.Definition definition : with.tables()) {
            entries.add(new Entry(definition));
        }
    }

    @Nullable
    Entry find(String name) {
        for (Entry entry : entries) {
            if (Names.same(entry.definition.name().text(), name)) {
                return entry;
            }
        }
        return outer == null ? null : outer.find(name);
    }
}
