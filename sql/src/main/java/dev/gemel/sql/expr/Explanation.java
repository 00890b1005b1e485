package dev.gemel.sql.expr;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** The result of EXPLAIN QUERY PLAN: a tree of lines, whose ids count from 1. The top lines have parent 0. */
public final class Explanation {
    /** One step of a plan. */
    public record Line(int id, int parent, String detail) {}

    private final List<Line> lines = new ArrayList<>();
    private final Set<Object> shown = Collections.newSetFromMap(new IdentityHashMap<>());

    /** Returns the line's id. */
    public int add(int parent, String detail) {
        lines.add(new Line(lines.size() + 1, parent, detail));
        return lines.size();
    }

    /** Returns true the first time that it is given a part which several places share. */
    public boolean isFirstMention(Object part) {
        return shown.add(part);
    }

    /** Adds the plans of the subqueries in an expression. */
    public void subqueries(Expr expression, int parent) {
        expression.explain(this, parent);
        for (Expr child : expression.children()) {
            subqueries(child, parent);
        }
    }

    public List<Line> lines() {
        return lines;
    }
}
