package dev.gemel.sql.plan;

import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.physical.Estimate;
import dev.gemel.sql.physical.Node;
import java.util.ArrayList;
import java.util.List;

/** One way to read the rows of a join's input, given the inputs before it. */
abstract class Access {
    /** Its rows are those before the terms that it does not settle. */
    final Estimate estimate;

    /** The terms that all its rows meet. */
    final List<Term> settled = new ArrayList<>();

    /** Whether it reads only part of the input each time. */
    boolean isSearch;

    /** Whether it reads a range of which only an execution knows the size. */
    boolean hasOpenRange;

    /** Whether its cost already allows for being stopped early. */
    boolean knowsGoal;

    /** See {@link AccessPath#sortedTerms}, as for {@code unique}. */
    int sortedTerms;

    boolean unique;

    Access(Estimate estimate) {
        this.estimate = estimate;
    }

    /** @param rows how many are expected to pass the filter */
    abstract Node build(List<Expr> filter, double rows);

    static Node filtered(Node node, List<Expr> filter, double rows) {
        return filter.isEmpty()
                ? node
                : new Node.Filter(node, filter, node.estimate().then(rows, 0));
    }

    /** An access that is one operator, whatever its filter. */
    static final class Of extends Access {
        private final Node node;

        Of(Node node) {
            super(node.estimate());
            this.node = node;
        }

        @Override
        Node build(List<Expr> filter, double rows) {
            return filtered(node, filter, rows);
        }
    }
}
