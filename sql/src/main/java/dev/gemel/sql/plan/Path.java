package dev.gemel.sql.plan;

import dev.gemel.sql.exec.SortKey;
import dev.gemel.sql.exec.Step;
import dev.gemel.sql.exec.UnionAccess;
import dev.gemel.sql.expr.Run;
import java.util.ArrayList;
import java.util.List;

/** One way to read a relation's rows. Costs are in units of scanning one row. */
interface Path {
    /** Paid once. */
    default double setupCost() {
        return 0;
    }

    /** Paid for each row of the loops around it. */
    double cost();

    /** Whether it reads only part of the relation each time. */
    boolean isSearch();

    /** Whether rows come in the order that the query would like, if this is the outermost loop. */
    default boolean isOrdered() {
        return false;
    }

    /** Whether every row that it yields meets the term. */
    default boolean settles(Term term) {
        return false;
    }

    /** See {@link Relation#scan}. */
    Step build(boolean once, List<Run.Holder> stale);

    /** Reads all of a subquery or function. */
    record Scan(Relation relation) implements Path {
        @Override
        public double cost() {
            return relation.rows();
        }

        @Override
        public boolean isSearch() {
            return false;
        }

        @Override
        public Step build(boolean once, List<Run.Holder> stale) {
            return relation.scan(once, stale);
        }
    }

    /** One search for each branch of an OR. */
    record Union(Run run, Relation relation, List<Path> searches, double cost) implements Path {
        @Override
        public boolean isSearch() {
            return true;
        }

        @Override
        public Step build(boolean once, List<Run.Holder> stale) {
            SortKey[] identity = relation.identity();
            List<Step> steps = new ArrayList<>();
            for (Path search : searches) {
                steps.add(search.build(once, stale));
            }
            return new UnionAccess(run, steps, identity);
        }
    }
}
