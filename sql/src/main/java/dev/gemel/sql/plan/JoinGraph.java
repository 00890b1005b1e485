package dev.gemel.sql.plan;

import dev.gemel.sql.Limits;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.exec.Join;
import dev.gemel.sql.exec.SortKey;
import dev.gemel.sql.exec.Step;
import dev.gemel.sql.exec.TreeAccess;
import dev.gemel.sql.exec.Unmatched;
import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Comparison;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Junction;
import dev.gemel.sql.expr.Registers;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.sieve.Sieve;
import dev.gemel.sql.syntax.From;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The relations of a FROM clause and the conditions on them. It places each condition and builds the loops. */
public final class JoinGraph {
    /** {@code ordered} says that the rows come in the order that was asked for. */
    record Planned(Step step, double rows, boolean ordered) {}

    private final Run run;
    private final List<Relation> relations = new ArrayList<>();
    private final List<Term> terms = new ArrayList<>();

    private @Nullable Comparison cutoff;

    JoinGraph(Run run) {
        this.run = run;
    }

    public int size() {
        return relations.size();
    }

    public void add(Relation relation) {
        if (relations.size() == Limits.JOINED_TABLES) {
            throw SqlException.limit("at most " + Limits.JOINED_TABLES + " tables in a join");
        }
        relations.add(relation);
    }

    /** Takes over the relations and conditions of a flattened subquery. */
    public void absorb(JoinGraph inner) {
        relations.addAll(inner.relations);
        terms.addAll(inner.terms);
    }

    public void where(Expr condition) {
        on(null, condition);
    }

    /** Adds the ON condition of a relation; with null, one that may go anywhere. */
    public void on(@Nullable Relation relation, Expr condition) {
        for (Expr part : Junction.conjuncts(condition)) {
            terms.add(new Term(part, relation, false));
            for (Expr consequence : Implication.consequences(part, run.context())) {
                terms.add(new Term(consequence, relation, true));
            }
        }
    }

    public boolean owns(Registers row) {
        return row instanceof Relation && relations.contains(row);
    }

    boolean canFlatten() {
        return !relations.isEmpty() && lastPreserved() == null;
    }

    void collectExpressions(List<Expr> into) {
        for (Term term : terms) {
            into.add(term.condition);
        }
        for (Relation relation : relations) {
            into.addAll(relation.inputs());
        }
    }

    long maskOf(Expr expression) {
        List<ColumnRef> columns = new ArrayList<>();
        expression.collectColumns(columns);
        long mask = 0;
        for (ColumnRef column : columns) {
            mask |= column.row() instanceof Relation relation && owns(relation) ? relation.bit : 0;
        }
        return mask;
    }

    /** Says that a row is of no use if this comparison of one of its columns is false at the time that it is read. */
    void cutOff(Comparison useful) {
        cutoff = useful;
    }

    Planned plan(Demand demand, boolean repeated) {
        for (int i = 0; i < relations.size(); i++) {
            relations.get(i).bit = 1L << i;
        }
        Relation barrier = lastPreserved();
        if (barrier == null) {
            addProjections();
        }
        place(barrier);
        if (relations.isEmpty()) {
            return new Planned(new Join(run, List.of(), conditions(terms), List.of()), 1, true);
        }
        List<Paths> paths = paths(barrier, repeated);
        for (Term term : terms) {
            term.selectivity = Selectivity.of(term.condition, this);
        }
        for (Term term : terms) {
            if (term.whole != null) {
                term.whole.selectivity = Math.min(1, term.whole.selectivity / term.selectivity);
            }
        }
        Demand wanted = barrier == null ? demand : new Demand(List.of(), false, 0);
        JoinOrder.Loop innermost = new JoinOrder(paths, terms, wanted, repeated).best();
        return new Planned(build(innermost, repeated), innermost.rows(), innermost.ordered());
    }

    /** An OR over several relations is checked only in the innermost, but it may rule out rows of each before that. */
    private void addProjections() {
        for (int i = 0, count = relations.size() > 1 ? terms.size() : 0; i < count; i++) {
            Term term = terms.get(i);
            long mask = term.outerJoin() == null && !term.derived ? maskOf(term.condition) : 0;
            if (Long.bitCount(mask) < 2
                    || Junction.disjuncts(term.condition).size() < 2
                    || !Sieve.isHarmless(term.condition)) {
                continue;
            }
            for (Relation relation : relations) {
                Expr part = (mask & relation.bit) == 0 ? null : Implication.projection(term.condition, relation);
                if (part != null) {
                    Term early = new Term(part, null, false);
                    early.whole = term;
                    terms.add(early);
                }
            }
        }
    }

    private @Nullable Relation lastPreserved() {
        Relation last = null;
        for (Relation relation : relations) {
            last = relation.preserved ? relation : last;
        }
        return last;
    }

    /** With a RIGHT or FULL join, an ON term stays at its place, and WHERE waits for the last of them. */
    private void place(@Nullable Relation barrier) {
        for (Term term : terms) {
            term.needs = maskOf(term.condition);
            Relation on = term.on;
            if (on != null && (on.isOuter() || barrier != null)) {
                if (Long.compareUnsigned(term.needs >>> 1, on.bit) >= 0) {
                    throw SqlException.error("ON clause references tables to its right");
                }
                term.needs |= on.bit;
            } else if (barrier != null) {
                term.needs |= barrier.bit;
            } else if (!relations.isEmpty() && !term.condition.isDeterministic()) {
                term.needs |= term.needs == 0 ? relations.get(relations.size() - 1).bit : 0;
            }
        }
        for (int i = 0; barrier == null && i < terms.size(); i++) {
            dropNeedlessOuterJoins(terms.get(i));
        }
    }

    /** If a condition fails on a relation's row of NULLs, its LEFT JOIN is an inner join. */
    private void dropNeedlessOuterJoins(Term term) {
        for (Expr operand : term.outerJoin() == null ? Implication.neverNull(term.condition) : List.<Expr>of()) {
            if (operand instanceof ColumnRef column
                    && column.row() instanceof Relation relation
                    && owns(relation)
                    && relation.optional) {
                relation.joinAs(From.Join.INNER);
            }
        }
    }

    private List<Paths> paths(@Nullable Relation barrier, boolean repeated) {
        List<Paths> all = new ArrayList<>();
        for (Relation relation : relations) {
            List<Term> usable = new ArrayList<>();
            for (Term term : terms) {
                boolean inPlace = barrier == null
                        || relation.equals(term.on)
                        || (term.on == null && Long.compareUnsigned(relation.bit, barrier.bit) > 0);
                if (inPlace && term.mayLimit(relation)) {
                    usable.add(term);
                }
            }
            Paths paths = new Paths(run, this, relation, usable, repeated);
            paths.prerequisites |= relation.pinned || barrier != null ? relation.bit - 1 : 0;
            all.add(paths);
        }
        return all;
    }

    private Step build(JoinOrder.Loop innermost, boolean repeated) {
        List<Join.Level> levels = new ArrayList<>();
        List<Run.Holder> stale = new ArrayList<>();
        for (JoinOrder.Loop loop = innermost; loop != null; loop = loop.outer()) {
            Relation relation = loop.relation();
            List<Term> on = new ArrayList<>();
            List<Term> where = new ArrayList<>();
            for (Term term : terms) {
                if ((term.needs & relation.bit) != 0
                        && (term.needs & ~loop.mask()) == 0
                        && !loop.path().settles(term)) {
                    (relation.equals(term.outerJoin()) ? on : where).add(term);
                }
            }
            Unmatched unmatched = null;
            if (relation.preserved) {
                SortKey[] identity = relation.identity();
                unmatched = new Unmatched(run, relation.scan(false, stale), identity);
                stale.add(unmatched);
            }
            boolean once =
                    loop.outer() == null && (!repeated || !relation.inputs().isEmpty());
            Step access = loop.path().build(once, stale);
            if (access instanceof TreeAccess tree) {
                tree.sift(conditions(relation.isOuter() ? on : where), cutoffFor(relation));
            }
            levels.add(
                    0,
                    new Join.Level(relation, access, conditions(on), conditions(where), relation.optional, unmatched));
        }
        List<Term> free = new ArrayList<>();
        for (Term term : terms) {
            if (term.needs == 0) {
                free.add(term);
            }
        }
        return new Join(run, levels, conditions(free), stale);
    }

    private @Nullable Comparison cutoffFor(Relation relation) {
        if (cutoff == null || maskOf(cutoff) != relation.bit || relation.isOuter() || lastPreserved() != null) {
            return null;
        }
        for (Term term : terms) {
            if (!Sieve.isHarmless(term.condition)) {
                return null;
            }
        }
        return cutoff;
    }

    /** Those that run a subquery go last. */
    private static List<Expr> conditions(List<Term> terms) {
        List<Expr> cheap = new ArrayList<>();
        List<Expr> dear = new ArrayList<>();
        for (Term term : terms) {
            if (!term.derived) {
                (term.condition.hasCorrelatedSubquery() ? dear : cheap).add(term.condition);
            }
        }
        cheap.addAll(dear);
        return cheap;
    }
}
