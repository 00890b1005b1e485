package dev.gemel.sql.logical;

import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.value.Collation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Queries joined by UNION, INTERSECT and EXCEPT. Operator {@code i} joins term {@code i + 1} to all before it.
 *
 * @param collations by which each column is compared
 */
public record Compound(
        List<Query> terms,
        List<Select.Compound> operators,
        List<Collation> collations,
        List<SortColumn> order,
        @Nullable Limit limit)
        implements Query {
    @Override
    public int width() {
        return collations.size();
    }

    /** How many leading terms an operator other than UNION ALL applies to. */
    public int setTerms() {
        int count = operators.size();
        while (count > 0 && operators.get(count - 1) == Select.Compound.UNION_ALL) {
            count--;
        }
        return count == 0 ? 0 : count + 1;
    }

    public Compound withTerms(List<Query> others) {
        return new Compound(others, operators, collations, order, limit);
    }

    public Compound withOrder(List<SortColumn> other) {
        return new Compound(terms, operators, collations, other, limit);
    }

    @Override
    public Compound map(Expr.Mapping mapping) {
        List<Query> mapped = new ArrayList<>();
        for (Query term : terms) {
            mapped.add(term.map(mapping));
        }
        return new Compound(mapped, operators, collations, order, Limit.map(limit, mapping));
    }

    @Override
    public void collect(List<Expr> expressions, BitSet defined) {
        for (Query term : terms) {
            term.collect(expressions, defined);
        }
        expressions.addAll(Limit.expressions(limit));
    }
}
