package dev.gemel.sql.exec;

import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Registers;
import dev.gemel.sql.expr.Run;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Nested loops, one for each table in the chosen order. */
public final class Join implements Step {
    /** One table's loop. */
    public static final class Level {
        private final Registers row;
        private final Step access;
        private final Expr[] on;
        private final Expr[] where;
        private final boolean keepsLeft;
        private final @Nullable Unmatched unmatched;
        private boolean matched;
        private boolean exhausted;

        /**
         * @param on what decides whether a row matches
         * @param where what applies afterwards, to a row of NULLs too
         * @param keepsLeft whether a row of NULLs stands in when nothing matches
         * @param unmatched for RIGHT and FULL
         */
        public Level(
                Registers row,
                Step access,
                List<Expr> on,
                List<Expr> where,
                boolean keepsLeft,
                @Nullable Unmatched unmatched) {
            this.row = row;
            this.access = access;
            this.on = on.toArray(new Expr[0]);
            this.where = where.toArray(new Expr[0]);
            this.keepsLeft = keepsLeft;
            this.unmatched = unmatched;
        }

        private void open() {
            matched = false;
            exhausted = false;
            access.open();
        }

        private boolean next(Run run) {
            if (exhausted) {
                return false;
            }
            while (access.next()) {
                run.step();
                if (holds(on)) {
                    matched = true;
                    if (unmatched != null) {
                        unmatched.noteMatch();
                    }
                    if (holds(where)) {
                        return true;
                    }
                }
            }
            exhausted = true;
            if (!keepsLeft || matched) {
                return false;
            }
            row.moveToNulls();
            return holds(where);
        }
    }

    private final Run run;
    private final Level[] levels;
    private final Expr[] preconditions;
    private final Run.Holder[] stale;

    /** The level whose unmatched rows are being read, or -1 while all levels loop. */
    private int secondPass;

    private boolean fresh;
    private boolean done;

    /**
     * @param preconditions what depends on none of the tables
     * @param stale caches to release at each opening, because they depend on an outer query's row
     */
    public Join(Run run, List<Level> levels, List<Expr> preconditions, List<Run.Holder> stale) {
        this.run = run;
        this.levels = levels.toArray(new Level[0]);
        this.preconditions = preconditions.toArray(new Expr[0]);
        this.stale = stale.toArray(new Run.Holder[0]);
    }

    private static boolean holds(Expr[] conditions) {
        for (Expr condition : conditions) {
            if (condition.truth() != Expr.TRUE) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void open() {
        for (Run.Holder cache : stale) {
            cache.release();
        }
        secondPass = -1;
        fresh = true;
        done = false;
    }

    @Override
    public boolean next() {
        int depth = levels.length - 1;
        if (fresh) {
            fresh = false;
            done = !holds(preconditions);
            if (done || depth < 0) {
                return !done;
            }
            depth = 0;
            levels[0].open();
        }
        while (!done && depth >= 0) {
            if (depth == secondPass ? nextUnmatched(levels[depth]) : levels[depth].next(run)) {
                if (++depth == levels.length) {
                    return true;
                }
                levels[depth].open();
            } else if (--depth < Math.max(0, secondPass)) {
                depth = startSecondPass();
            }
        }
        done = true;
        return false;
    }

    /** Goes on to the next RIGHT or FULL join, with NULLs for all tables before it. Returns its level, or -1. */
    private int startSecondPass() {
        while (++secondPass < levels.length) {
            Unmatched unmatched = levels[secondPass].unmatched;
            if (unmatched != null) {
                for (int i = 0; i < secondPass; i++) {
                    levels[i].row.moveToNulls();
                }
                unmatched.open();
                return secondPass;
            }
        }
        return -1;
    }

    private static boolean nextUnmatched(Level level) {
        while (level.unmatched != null && level.unmatched.next()) {
            if (holds(level.where)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public void explain(Explanation out, int parent) {
        if (levels.length == 0) {
            out.add(parent, "SCAN CONSTANT ROW");
        }
        List<Expr> conditions = new ArrayList<>(List.of(preconditions));
        for (Level level : levels) {
            level.access.explain(out, parent);
            conditions.addAll(List.of(level.on));
            conditions.addAll(List.of(level.where));
            if (level.unmatched != null) {
                level.unmatched.explain(out, parent);
            }
        }
        for (Expr condition : conditions) {
            out.subqueries(condition, parent);
        }
    }
}
