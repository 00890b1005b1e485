package dev.gemel.sql.physical;

import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Subquery;
import dev.gemel.sql.logical.Values;
import dev.gemel.sql.syntax.Select;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A plan as a tree of lines, whose ids count from 1. The top lines have parent 0. As in SQLite, the loops of a join and
 * the steps after it stand side by side. With measures, every operator has a line instead, under the one that reads it.
 */
public final class Explanation {
    /** What an operator did, over all its runs and threads. The time includes that of its inputs. */
    public record Measure(long rows, long entries, long nanos) {}

    /** What the operators of an execution did. */
    public interface Measures {
        Measure of(Node node);
    }

    /** One line, which may be that of an operator. */
    public record Line(
            int id, int parent, String detail, @Nullable Node node) {}

    private final List<Line> lines = new ArrayList<>();
    private final Set<Object> shown = Collections.newSetFromMap(new IdentityHashMap<>());
    private final boolean everyOperator;

    public Explanation(boolean everyOperator) {
        this.everyOperator = everyOperator;
    }

    public List<Line> lines() {
        return lines;
    }

    /** Returns the line's id. */
    public int add(int parent, String detail) {
        return add(parent, detail, null);
    }

    private int add(int parent, String detail, @Nullable Node node) {
        lines.add(new Line(lines.size() + 1, parent, detail, node));
        return lines.size();
    }

    public void add(Plan plan, Subplans subplans, int parent) {
        new Walk(subplans).plan(plan, parent);
    }

    /** Adds the plans of the subqueries in an expression. */
    public void add(Expr expression, Subplans subplans, int parent) {
        new Walk(subplans).subqueries(List.of(expression), parent);
    }

    private final class Walk {
        private final Subplans subplans;

        Walk(Subplans subplans) {
            this.subplans = subplans;
        }

        void plan(Plan plan, int parent) {
            node(plan.root(), parent);
            subqueries(plan.outputs(), parent);
        }

        void subqueries(List<Expr> expressions, int parent) {
            for (Expr expression : expressions) {
                Subquery subquery = expression.subquery();
                if (subquery != null && subquery.query() instanceof Values list) {
                    subqueries(list.computed(), parent);
                } else if (subquery != null && shown.add(subquery)) {
                    String kind = expression.op() instanceof Op.In ? "LIST SUBQUERY" : "SCALAR SUBQUERY";
                    plan(subplans.of(subquery), add(parent, (subquery.isCorrelated() ? "CORRELATED " : "") + kind));
                }
                subqueries(expression.hasSubquery() ? expression.operands() : List.of(), parent);
            }
        }

        /** The parent for the inputs of an operator that has a line only if every one does. */
        private int minor(Node node, String detail, int parent) {
            return everyOperator ? add(parent, detail, node) : parent;
        }

        /** An operator whose line otherwise follows its input's. */
        private void step(Node node, String detail, Plan input, int parent) {
            plan(input, minor(node, detail, parent));
            if (!everyOperator) {
                add(parent, detail, node);
            }
        }

        private void node(Node node, int parent) {
            if (node instanceof Node.TableScan scan) {
                add(parent, scan.path().describe(scan.alias()) + (scan.optional() ? " LEFT-JOIN" : ""), node);
                for (ScanArgument argument : scan.arguments()) {
                    subqueries(argument.parts(), parent);
                }
                subqueries(scan.filter(), parent);
            } else if (node instanceof Node.Join join) {
                join(join, minor(node, join.optional() ? "LEFT JOIN" : "JOIN", parent));
            } else if (node instanceof Node.Filter filter) {
                filter(node, filter.input(), filter.conditions(), parent);
            } else if (node instanceof Node.Precondition gate) {
                filter(node, gate.input(), gate.conditions(), parent);
            } else if (node instanceof Node.Limit limit) {
                node(limit.input(), minor(node, "LIMIT", parent));
            } else if (node instanceof Node.HashLookup lookup) {
                hashLookup(lookup, parent);
            } else if (node instanceof Node.IndexUnion union) {
                int id = add(parent, "MULTI-INDEX OR", node);
                for (Node search : union.searches()) {
                    node(search, id);
                }
            } else if (node instanceof Node.SingleRow) {
                add(parent, "SCAN CONSTANT ROW", node);
            } else if (node instanceof Node.ValuesScan scan) {
                int count = scan.values().count();
                add(parent, count == 1 ? "SCAN CONSTANT ROW" : "SCAN " + count + "-ROW VALUES CLAUSE", node);
                subqueries(scan.values().computed(), parent);
            } else {
                overPlans(node, parent);
            }
        }

        private void filter(Node node, Node input, List<Expr> conditions, int parent) {
            int id = minor(node, "FILTER", parent);
            node(input, id);
            subqueries(conditions, id);
        }

        private void join(Node.Join join, int parent) {
            node(join.left(), parent);
            node(join.right(), parent);
            if (join.unmatched() != null) {
                node(join.unmatched().scan(), add(parent, "RIGHT-JOIN"));
            }
        }

        private void hashLookup(Node.HashLookup lookup, int parent) {
            int id = add(parent, "SEARCH " + lookup.alias() + " USING HASH TABLE", lookup);
            node(lookup.build(), id);
            if (lookup.fallback() != null) {
                node(lookup.fallback(), add(id, "WHILE SEARCHES ARE FEW"));
            }
            for (Node.HashKey key : lookup.keys()) {
                subqueries(List.of(key.own(), key.probe()), id);
            }
        }

        private void overPlans(Node node, int parent) {
            if (node instanceof Node.SubqueryScan scan) {
                plan(scan.query(), add(parent, "SCAN " + scan.alias(), node));
            } else if (node instanceof Node.Materialize kept) {
                int id = add(parent, "SCAN " + kept.alias(), node);
                if (shown.add(kept.key())) {
                    plan(kept.query(), add(id, "MATERIALIZE"));
                }
            } else if (node instanceof Node.Aggregate aggregate) {
                if (aggregate.keys().isEmpty() || aggregate.ordered()) {
                    plan(aggregate.input(), minor(node, "AGGREGATE", parent));
                } else {
                    step(node, "USE HASH TABLE FOR GROUP BY", aggregate.input(), parent);
                }
            } else if (node instanceof Node.Window window) {
                step(node, "WINDOW", window.input(), parent);
            } else if (node instanceof Node.Distinct distinct) {
                step(node, "USE HASH TABLE FOR DISTINCT", distinct.input(), parent);
            } else if (node instanceof Node.Sort sort) {
                step(
                        node,
                        "USE SORTER FOR " + (sort.presorted() > 0 ? "LAST TERMS OF " : "") + "ORDER BY",
                        sort.input(),
                        parent);
            } else if (node instanceof Node.Append append) {
                List<Select.Compound> all = Collections.nCopies(append.inputs().size(), Select.Compound.UNION_ALL);
                terms(append.inputs(), all, add(parent, "COMPOUND QUERY", node));
            } else if (node instanceof Node.Merge merge) {
                terms(merge.inputs(), merge.operators(), add(parent, "MERGE", node));
            } else {
                List<Plan> terms = ((Node.Recursion) node).terms();
                int id = minor(node, "RECURSION", parent);
                for (int i = 0; i < terms.size(); i++) {
                    plan(terms.get(i), add(id, i == 0 ? "SETUP" : "RECURSIVE STEP"));
                }
            }
        }

        private void terms(List<Plan> terms, List<Select.Compound> operators, int parent) {
            for (int i = 0; i < terms.size(); i++) {
                plan(
                        terms.get(i),
                        add(
                                parent,
                                i == 0
                                        ? "LEFT-MOST SUBQUERY"
                                        : operators.get(i - 1).name().replace('_', ' ')));
            }
        }
    }
}
