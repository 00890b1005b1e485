package dev.gemel.sql.plan;

import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.SortKey;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.table.AccessRequest;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The order that is wanted of a join, without the terms that are the same in all its rows, or repeated. */
final class WantedOrder {
    private final List<SortKey> keys;
    private final JoinPlanner join;

    /** The positions in {@link #keys} of the terms that vary. */
    private final List<Integer> varying = new ArrayList<>();

    /** For each of those, its expression and the others that are equal to it. */
    private final List<List<Expr>> equivalents = new ArrayList<>();

    WantedOrder(List<SortKey> keys, JoinPlanner join) {
        this.keys = keys;
        this.join = join;
        for (int i = 0; i < keys.size(); i++) {
            List<Expr> equal = equivalents(keys.get(i));
            boolean fixed = false;
            for (Expr value : equal) {
                fixed |= join.maskOf(value) == 0 && value.isDeterministic();
            }
            for (SortKey earlier : keys.subList(0, i)) {
                fixed |= earlier.isSame(keys.get(i)) && earlier.value().isDeterministic();
            }
            if (!fixed) {
                varying.add(i);
                equivalents.add(equal);
            }
        }
    }

    private List<Expr> equivalents(SortKey key) {
        List<Expr> equal = new ArrayList<>(List.of(key.value()));
        for (Term term : join.terms()) {
            Expr condition = term.condition;
            if (term.on == null
                    && condition.op() instanceof Op.Compare compare
                    && compare.operator() == Operator.EQUAL) {
                for (int side = 0; side < 2; side++) {
                    Expr other = condition.operand(1 - side);
                    if (condition.operand(side).core().isSame(key.value().core())
                            && compare.comparing().suits(key.value().core().affinity(), key.collation())
                            && (join.maskOf(other) == 0
                                    || compare.comparing().suits(other.core().affinity(), key.collation()))) {
                        equal.add(other);
                    }
                }
            }
        }
        return equal;
    }

    int size() {
        return varying.size();
    }

    /** How many of the terms as written are in order when so many of those that vary are. */
    int writtenTerms(int sorted) {
        return sorted == size() ? keys.size() : varying.get(sorted);
    }

    /** The terms from {@code first} on that an input's columns can give. */
    List<AccessRequest.OrderTerm> termsFor(JoinInput input, int first) {
        List<AccessRequest.OrderTerm> terms = new ArrayList<>();
        for (int i = first; i < size(); i++) {
            BitSet columns = new BitSet();
            for (Expr value : equivalents.get(i)) {
                columns.or(input.columnsOf(value));
            }
            if (columns.isEmpty()) {
                break;
            }
            terms.add(new AccessRequest.OrderTerm(
                    columns, keys.get(varying.get(i)).order()));
        }
        return terms;
    }

    /** Passes the terms from {@code first} on that read only inputs whose rows the terms before them tell apart. */
    int skipSettled(int first, long inputs) {
        int next = first;
        while (next < size()) {
            Expr value = equivalents.get(next).get(0);
            if ((join.maskOf(value) & ~inputs) != 0 || !value.isDeterministic()) {
                break;
            }
            next++;
        }
        return next;
    }

    /** About how many combinations of values the first {@code count} terms have among that many rows. */
    double combinations(int count, double rows) {
        double product = 1;
        for (int i = 0; i < count; i++) {
            Expr value = equivalents.get(i).get(0);
            JoinInput input = join.inputOf(value);
            double known = input == null ? 0 : input.distinctValues(value);
            product *= known > 0 ? known : Math.max(1, rows / 10);
        }
        return Math.min(rows, product);
    }
}
