package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.RowSource;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.Value;
import java.util.List;

/**
 * A chain of UNION, INTERSECT and EXCEPT, in one sort: equal rows meet in the order of their terms, and the operators
 * are applied to each such set from left to right. Rows come out in order, as they do from SQLite.
 */
public final class SetOperation extends SortingRows {
    private final List<RowSource> terms;
    private final List<Select.Compound> operators;
    private final Collation[] collations;
    private final ByteSink chosen = new ByteSink();
    private final Value termNumber = new Value();
    private boolean started;
    private boolean waiting;

    /** Operator {@code i} joins term {@code i + 1}. The last is not UNION ALL. */
    public SetOperation(Run run, List<RowSource> terms, List<Select.Compound> operators, List<Collation> collations) {
        super(run, collations.size());
        this.terms = terms;
        this.operators = operators;
        this.collations = collations.toArray(new Collation[0]);
    }

    @Override
    void fill() {
        for (int i = 0; i < terms.size(); i++) {
            RowSource term = terms.get(i);
            term.open();
            while (term.next()) {
                save(term, record);
                record.add(i);
                sorter.add(Distinct.keyOf(term, collations, key), record);
            }
        }
        started = false;
    }

    @Override
    boolean nextSorted() {
        if (!started) {
            started = true;
            waiting = sorter.next();
        }
        while (waiting) {
            if (survives()) {
                reader.reset(chosen.array(), 0, chosen.length());
                return show(reader);
            }
        }
        return false;
    }

    /** Reads one set of equal rows. Of those that a UNION brings, the first of the last term stands for them all. */
    private boolean survives() {
        sorter.copyKey(key);
        boolean present = false;
        int last = -1;
        do {
            sorter.payload(reader).read(values.length, termNumber);
            int term = (int) termNumber.integer();
            if (term != last) {
                present &= !intersectsBetween(last, term);
                Select.Compound operator = term == 0 ? Select.Compound.UNION : operators.get(term - 1);
                if (operator == Select.Compound.EXCEPT) {
                    present = false;
                } else if (operator != Select.Compound.INTERSECT) {
                    present = true;
                    chosen.clear();
                    chosen.append(sorter.array(), sorter.payloadOffset(), sorter.payloadLength());
                }
                last = term;
            }
            waiting = sorter.next();
        } while (waiting && sorter.compareKey(key) == 0);
        return present && !intersectsBetween(last, terms.size());
    }

    private boolean intersectsBetween(int after, int before) {
        return after + 1 < before
                && operators.subList(Math.max(0, after), before - 1).contains(Select.Compound.INTERSECT);
    }

    @Override
    public void explain(Explanation out, int parent) {
        int id = out.add(parent, "COMPOUND QUERY");
        for (int i = 0; i < terms.size(); i++) {
            terms.get(i)
                    .explain(
                            out,
                            out.add(
                                    id,
                                    i == 0
                                            ? "LEFT-MOST SUBQUERY"
                                            : operators.get(i - 1).name().replace('_', ' ') + " USING SORTER"));
        }
    }
}
