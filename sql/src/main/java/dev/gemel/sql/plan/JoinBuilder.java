package dev.gemel.sql.plan;

import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.physical.Estimate;
import dev.gemel.sql.physical.Node;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes the operators of a join whose loops have been chosen, with each condition in its loop. */
final class JoinBuilder {
    private final List<JoinOrder.Loop> loops;

    /** By loop, the terms that it checks. */
    private final List<List<Term>> checked = new ArrayList<>();

    /** The outermost loop comes first. */
    JoinBuilder(List<JoinOrder.Loop> loops, List<Term> terms) {
        this.loops = loops;
        for (int i = 0; i < loops.size(); i++) {
            checked.add(new ArrayList<>());
        }
        for (Term term : terms) {
            int first = 0;
            while ((term.needs & ~loops.get(first).mask()) != 0) {
                first++;
            }
            if (term.needs != 0 && !loops.get(first).access().settled.contains(term)) {
                checked.get(term.on == null && term.condition.hasCorrelatedSubquery() ? narrowest(first) : first)
                        .add(term);
            }
        }
    }

    /** A subquery costs more than a step of a join, so it waits for the loop that leaves the fewest rows. */
    private int narrowest(int first) {
        int best = first;
        for (int i = first + 1; i < loops.size(); i++) {
            best = 2 * loops.get(i).estimate().rows()
                            < loops.get(best).estimate().rows()
                    ? i
                    : best;
        }
        return best;
    }

    /** {@code overall} is the estimate of the whole. */
    Node build(Estimate overall) {
        Node node = null;
        BitSet sources = new BitSet();
        for (int i = 0; i < loops.size(); i++) {
            node = add(
                    node,
                    sources,
                    loops.get(i),
                    checked.get(i),
                    i == loops.size() - 1 ? overall : loops.get(i).estimate());
            sources.set(loops.get(i).input().source);
        }
        return Objects.requireNonNull(node);
    }

    private static Node add(
            @Nullable Node left, BitSet leftSources, JoinOrder.Loop loop, List<Term> terms, Estimate estimate) {
        JoinInput input = loop.input();
        Relation relation = input.relation;
        if (left == null && !relation.isOuter()) {
            return Node.withEstimate(loop.access().build(Term.conditions(terms), estimate.rows()), estimate);
        }
        // A filter above a hash join can work on batches, and one within a scan saves passing rows on.
        boolean filtersAbove = !relation.isOuter() && loop.access() instanceof HashAccess;
        List<Term> within = new ArrayList<>();
        List<Term> above = new ArrayList<>();
        for (Term term : terms) {
            (filtersAbove || (relation.isOuter() && !term.matches(input)) ? above : within).add(term);
        }
        Node outer = left != null ? left : new Node.SingleRow(new Estimate(1, 0, 0));
        Node right = loop.access()
                .build(
                        Term.conditions(within),
                        estimate.rows() / outer.estimate().rows());
        Node.Unmatched unmatched = relation.isPreserved()
                ? new Node.Unmatched(input.fullScan(), input.identity(), (BitSet) leftSources.clone())
                : null;
        Node join = new Node.Join(outer, right, input.source, relation.isOptional(), unmatched, estimate);
        return Access.filtered(join, Term.conditions(above), estimate.rows());
    }
}
