package dev.gemel.sql.plan;

import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.physical.Estimate;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.physical.ScanArgument;
import dev.gemel.sql.rule.Implication;
import dev.gemel.sql.table.AccessPath;
import dev.gemel.sql.table.Argument;
import dev.gemel.sql.table.ColumnConstraint;
import dev.gemel.sql.table.StoredTable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a table by one of the paths that it offers. */
final class PathAccess extends Access {
    private final TableInput input;
    final AccessPath path;
    final List<SearchTerm> arguments;

    PathAccess(TableInput input, AccessPath path, List<SearchTerm> arguments, @Nullable Argument[] known) {
        super(new Estimate(path.rows(), setupOf(arguments), path.cost()));
        this.input = input;
        this.path = path;
        this.arguments = arguments;
        this.isSearch = !arguments.isEmpty();
        this.sortedTerms = path.sortedTerms();
        this.unique = path.isUnique();
        for (SearchTerm argument : arguments) {
            hasOpenRange |= !argument.constraints().get(0).isEquality()
                    && argument.constraints().get(0).kind() != ColumnConstraint.Kind.NOT_NULL
                    && known[argument.argument().number()] == null;
            Term term = argument.term();
            if (argument.exact() && term != null && (input.ref.table() instanceof StoredTable || argument.isMatch())) {
                settled.add(term);
            }
        }
        List<Expr> partial = path.partial() < 0
                ? List.of()
                : Exprs.conjuncts(input.ref.partials().get(path.partial()));
        for (Term term : partial.isEmpty() ? List.<Term>of() : input.terms) {
            if (Implication.holds(partial, term.condition)) {
                settled.add(term);
            }
        }
    }

    /** No estimate can make another search better than such a one. */
    boolean findsOneRow() {
        return isSearch && unique && sortedTerms == 0 && input.ref.table() instanceof StoredTable;
    }

    boolean readsNoMoreThan(PathAccess other) {
        boolean all = !path.skipsTerms()
                && settled.containsAll(other.settled)
                && (other.path.partial() < 0 || other.path.partial() == path.partial());
        for (SearchTerm argument : other.arguments) {
            all &= arguments.contains(argument) || settled.contains(argument.term());
        }
        return all;
    }

    boolean hasEquality() {
        for (SearchTerm argument : arguments) {
            if (argument.constraints().get(0).isEquality() && input.ref.table() instanceof StoredTable) {
                return true;
            }
        }
        return false;
    }

    @Override
    Node build(List<Expr> filter, double rows) {
        List<ScanArgument> values = new ArrayList<>();
        for (SearchTerm argument : arguments) {
            values.add(argument.argument());
            for (Expr part : argument.argument().parts()) {
                input.planner.planSubqueries(part, JoinPlanner.GUESSED_EVALUATIONS);
            }
        }
        return new Node.TableScan(
                input.source,
                input.relation.alias(),
                path,
                values,
                input.ref.definitions(),
                filter,
                input.relation.isOptional(),
                estimate.then(rows, 0));
    }

    private static double setupOf(List<SearchTerm> arguments) {
        double setup = 0;
        for (SearchTerm argument : arguments) {
            setup += argument.setup();
        }
        return setup;
    }
}
