package dev.gemel.sql.bind;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.exec.Recursion;
import dev.gemel.sql.plan.Query;
import dev.gemel.sql.plan.QueryRelation;
import dev.gemel.sql.plan.SimpleQuery;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.With;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The common table expressions of one WITH clause. Each is bound where it is mentioned, in the scope of the clause. */
final class CommonTables {
    /** One definition, and how far its binding has got. */
    final class Entry {
        final With.Definition definition;
        private boolean open;
        private @Nullable Query sharedQuery;
        QueryRelation.@Nullable Shared shared;

        /** While a recursive term is bound: the recursion, its columns, and the scope around that term. */
        @Nullable
        Recursion recursion;

        List<Query.Output> recursiveOutputs = List.of();

        @Nullable
        Scope recursiveScope;

        Entry(With.Definition definition) {
            this.definition = definition;
        }

        /** Binds the query; afterwards {@link #shared} says whether this mention shares its rows with others. */
        Query bind(Compiler compiler) {
            if (sharedQuery != null) {
                return sharedQuery;
            }
            if (open) {
                throw SqlException.error(
                        (recursion != null ? "recursive reference in a subquery: " : "circular reference: ")
                                + definition.name());
            }
            open = true;
            Query query = firstRecursiveTerm() > 0
                    ? bindRecursive(compiler)
                    : compiler.selects.bind(definition.query(), scope);
            open = false;
            Boolean asked = definition.materialized();
            if ((asked != null ? asked : mentions() > 1)
                    && query.outerReferences().isEmpty()) {
                sharedQuery = query;
                shared = QueryRelation.Shared.of(compiler.run, query);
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

        private Query bindRecursive(Compiler compiler) {
            Select select = definition.query();
            int first = firstRecursiveTerm();
            Scope inner = scope.with(select.with(), select);
            Select start = new Select(
                    With.NONE,
                    select.cores().subList(0, first),
                    select.operators().subList(0, first - 1),
                    List.of(),
                    null,
                    null);
            List<SelectBinder.Term> terms = new ArrayList<>();
            terms.add(
                    first == 1
                            ? compiler.selects.term(select.cores().get(0), inner)
                            : new SelectBinder.Term(compiler.selects.bind(start, inner), inner, List.of()));
            recursiveOutputs = terms.get(0).query().outputs();
            Recursion own = new Recursion(compiler.run, recursiveOutputs.size());
            recursion = own;
            recursiveScope = inner;
            for (Select.Core core : select.cores().subList(first, select.cores().size())) {
                SelectBinder.Term term = compiler.selects.term(core, inner);
                if (term.query() instanceof SimpleQuery simple && (simple.isAggregate() || simple.hasWindows())) {
                    throw SqlException.error(
                            simple.isAggregate()
                                    ? "recursive aggregate queries not supported"
                                    : "cannot use window functions in recursive queries");
                }
                terms.add(term);
            }
            recursion = null;
            return compiler.selects.compound(
                    terms,
                    select.operators().subList(first - 1, select.operators().size()),
                    select,
                    inner,
                    own);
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
