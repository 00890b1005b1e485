package dev.gemel.sql.plan;

import dev.gemel.sql.exec.Recursion;
import dev.gemel.sql.exec.RowOrder;
import dev.gemel.sql.exec.SetOperation;
import dev.gemel.sql.exec.Sort;
import dev.gemel.sql.exec.UnionAll;
import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Queries joined by UNION, INTERSECT and EXCEPT, or the terms of a recursive common table expression. */
public final class CompoundQuery extends Query {
    private static final double RECURSION_ROWS = 1000;

    private final Run run;
    private final List<Query> terms;
    private final List<Select.Compound> operators;
    private final @Nullable Recursion recursion;
    private final List<Output> outputs = new ArrayList<>();
    private final List<Collation> collations = new ArrayList<>();
    private RowOrder order = RowOrder.NONE;
    private @Nullable Limit limit;

    /** With a {@code recursion}, the first term starts it and the others read its current row. */
    public CompoundQuery(Run run, List<Query> terms, List<Select.Compound> operators, @Nullable Recursion recursion) {
        this.run = run;
        this.terms = terms;
        this.operators = operators;
        this.recursion = recursion;
        for (int column = 0; column < terms.get(0).outputs().size(); column++) {
            outputs.add(output(column));
            collations.add(outputs.get(column).collationOrBinary());
        }
    }

    /** The leftmost term that has a collation or an affinity gives it; an affinity that the terms contradict is lost. */
    private Output output(int column) {
        Collation collation = null;
        Affinity affinity = Affinity.NONE;
        boolean mixed = false;
        for (Query term : terms) {
            Output output = term.outputs().get(column);
            collation = collation != null ? collation : output.collation();
            affinity = affinity != Affinity.NONE ? affinity : output.affinity();
        }
        for (Query term : terms) {
            Affinity own = term.outputs().get(column).affinity();
            int type = term instanceof SimpleQuery simple ? simple.literalType(column) : -1;
            boolean mayBeText = own == Affinity.TEXT || (!own.isNumeric() && (type == Value.TEXT || type == -1));
            boolean mayBeNumber = own.isNumeric() || (own != Affinity.TEXT && type != Value.NULL && type < Value.TEXT);
            mixed |=
                    affinity == Affinity.TEXT ? mayBeNumber : affinity.isNumeric() && mayBeText && own != Affinity.NONE;
            mixed |= affinity.isNumeric() && type == Value.TEXT;
        }
        return new Output(
                terms.get(0).outputs().get(column).description(), mixed ? Affinity.BLOB : affinity, collation);
    }

    public void finish(RowOrder rowOrder, @Nullable Limit rowLimit) {
        order = rowOrder;
        limit = rowLimit;
    }

    @Override
    public List<Output> outputs() {
        return outputs;
    }

    @Override
    public List<ColumnRef> outerReferences() {
        Set<ColumnRef> all = new LinkedHashSet<>();
        for (Query term : terms) {
            all.addAll(term.outerReferences());
        }
        return new ArrayList<>(all);
    }

    @Override
    void restrict(int column, Collation comparedBy, UnaryOperator<Expr> condition) {
        boolean alike = limit == null && recursion == null && comparedBy.isSame(collations.get(column));
        for (Query term : terms) {
            alike &=
                    term.outputs().get(column).affinity() == outputs.get(column).affinity();
        }
        for (int i = 0; alike && i < terms.size(); i++) {
            terms.get(i).restrict(column, comparedBy, condition);
        }
    }

    @Override
    public Built build(boolean repeated) {
        List<RowSource> sources = new ArrayList<>();
        double estimate = 0;
        for (Query term : terms) {
            Built built = term.build(repeated || (recursion != null && !sources.isEmpty()));
            sources.add(built.rows());
            estimate += built.estimate();
        }
        if (recursion != null) {
            recursion.define(sources, operators.get(0) == Select.Compound.UNION ? collations : null, order);
            return Limit.apply(limit, recursion, estimate + RECURSION_ROWS);
        }
        int setTerms = operators.size();
        while (setTerms > 0 && operators.get(setTerms - 1) == Select.Compound.UNION_ALL) {
            setTerms--;
        }
        if (setTerms > 0) {
            List<RowSource> head = sources.subList(0, setTerms + 1);
            RowSource set = new SetOperation(run, List.copyOf(head), operators, collations);
            head.clear();
            sources.add(0, set);
        }
        RowSource rows = sources.size() == 1 ? sources.get(0) : new UnionAll(sources);
        return Limit.apply(
                limit, order.isEmpty() ? rows : new Sort(run, rows, outputs.size(), order, new Value()), estimate);
    }
}
