package dev.gemel.sql.exec;

import dev.gemel.sql.eval.Environment;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.eval.Materialized;
import dev.gemel.sql.eval.RowSource;
import dev.gemel.sql.eval.ValuesRows;
import dev.gemel.sql.logical.SortColumn;
import dev.gemel.sql.logical.Subquery;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.physical.Plan;
import dev.gemel.sql.physical.Subplans;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the operators of a plan within one environment. */
public final class Operators {
    final Environment environment;
    final Execution execution;
    private final Shared shared;

    /** The rows of correlated subqueries in FROM clauses, by their keys. */
    private final IdentityHashMap<Object, Materialized> kept = new IdentityHashMap<>(2);

    /** What all environments of a statement have in common. */
    private record Shared(Subplans subplans, @Nullable Profile profile) implements Environment.Subqueries {
        @Override
        public RowSource rowsOf(Subquery subquery, Environment environment) {
            return new Operators(environment, this).rows(subplans.of(subquery));
        }
    }

    /** With a {@code profile}, each operator counts its rows and time there. */
    public Operators(Execution execution, Subplans subplans, @Nullable Profile profile) {
        this(execution, new Shared(subplans, profile));
    }

    private Operators(Execution execution, Shared shared) {
        this(new Environment(execution, shared), shared);
    }

    private Operators(Environment environment, Shared shared) {
        this.environment = environment;
        this.execution = environment.execution();
        this.shared = shared;
    }

    public Environment environment() {
        return environment;
    }

    Operators forWorker() {
        return new Operators(execution.newWorker(), shared);
    }

    @Nullable
    Profile profile() {
        return shared.profile;
    }

    public RowSource rows(Plan plan) {
        return planRows(plan);
    }

    PlanRows planRows(Plan plan) {
        return new PlanRows(of(plan.root()), environment.evaluators(plan.outputs()));
    }

    /** For a caller that takes all rows of a plan. */
    public Feed feed(Plan plan) {
        return new Feed(plan, this);
    }

    Operator of(Node node) {
        return counted(node, create(node));
    }

    Operator counted(Node node, Operator operator) {
        return shared.profile == null ? operator : shared.profile.counted(node, operator);
    }

    /** Collations that are not built in run a user's code. */
    void requireBuiltIn(List<SortColumn> keys) {
        if (!Sink.areBuiltIn(keys)) {
            execution.requireCaller();
        }
    }

    private Operator create(Node node) {
        if (node instanceof Node.TableScan scan) {
            return new TableScan(scan, this);
        } else if (node instanceof Node.Join join) {
            return new Join(join, of(join.left()), of(join.right()), this);
        } else if (node instanceof Node.Limit limit) {
            return new LimitRows(limit, this);
        } else if (node instanceof Node.Filter filter) {
            return new Filter(of(filter.input()), environment.evaluators(filter.conditions()));
        } else if (node instanceof Node.SingleRow) {
            return new SingleRow();
        } else if (node instanceof Node.Precondition gate) {
            return new Precondition(of(gate.input()), environment.evaluators(gate.conditions()));
        } else if (node instanceof Node.Sort sort) {
            return new Sort(sort, this);
        } else if (node instanceof Node.Aggregate aggregate) {
            return aggregate.ordered() || aggregate.keys().isEmpty()
                    ? new StreamAggregate(aggregate, this)
                    : new HashAggregate(aggregate, this);
        } else if (node instanceof Node.HashLookup lookup) {
            return new HashLookup(lookup, this);
        }
        return createOverQueries(node);
    }

    private Operator createOverQueries(Node node) {
        if (node instanceof Node.SubqueryScan scan) {
            int width = scan.query().outputs().size();
            return new SourceScan(environment.define(scan.source(), width + 1), planRows(scan.query()), width, null);
        } else if (node instanceof Node.ValuesScan scan) {
            int width = scan.values().width();
            return new SourceScan(
                    environment.define(scan.source(), width), new ValuesRows(scan.values(), environment), width, null);
        } else if (node instanceof Node.Materialize rows) {
            int width = rows.query().outputs().size();
            Materialized all = materialized(rows);
            return new SourceScan(
                    environment.define(rows.source(), width + 1), all.reader(), width, rows.correlated() ? all : null);
        } else if (node instanceof Node.IndexUnion union) {
            return new IndexUnion(union, this);
        } else if (node instanceof Node.Distinct distinct) {
            return new Distinct(distinct, this);
        } else if (node instanceof Node.Window window) {
            return new WindowRows(window, this);
        } else if (node instanceof Node.Append append) {
            return new Append(append, this);
        }
        return node instanceof Node.Merge merge ? new Merge(merge, this) : new Recursion((Node.Recursion) node, this);
    }

    private Materialized materialized(Node.Materialize node) {
        Materialized known = node.correlated() ? kept.get(node.key()) : (Materialized) execution.shared(node.key());
        if (known == null) {
            RowSource rows = node.key() instanceof Subquery common ? environment.rowsOf(common) : rows(node.query());
            known = new Materialized(execution, rows, node.used());
        }
        if (node.correlated()) {
            kept.put(node.key(), known);
            return known;
        }
        return execution.share(node.key(), known);
    }

    /** Counts the time since {@code startNanos} as the node's, if anyone is counting. */
    void addTime(Node node, long startNanos) {
        Profile profile = profile();
        if (profile != null) {
            profile.addTime(node, System.nanoTime() - startNanos);
        }
    }
}
