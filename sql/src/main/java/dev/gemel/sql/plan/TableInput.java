package dev.gemel.sql.plan;

import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.physical.Estimate;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.rule.Implication;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.table.AccessPath;
import dev.gemel.sql.table.AccessRequest;
import dev.gemel.sql.table.Argument;
import dev.gemel.sql.table.ColumnConstraint;
import dev.gemel.sql.table.FunctionTable;
import dev.gemel.sql.table.StoredTable;
import dev.gemel.sql.table.TableStatistics;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stored or virtual table, or a table-valued function, in a join. */
final class TableInput extends JoinInput {
    private static final double UNION_COST_PER_ROW = 40;
    private static final double FEW_ROWS = 1000;
    private static final int MAX_SAMPLED_BRANCHES = 8;

    final Relation.TableRef ref;
    TableStatistics statistics;

    /** The search terms of the whole table come first, and those of single branches of an OR after them. */
    private List<SearchTerm> searchTerms = List.of();

    private int ownSearchTerms;
    private @Nullable Argument[] known = {};
    private final BitSet partials = new BitSet();
    private final List<Union> unions = new ArrayList<>();
    private boolean duplicatesMatter = true;

    /** A branch of an OR: its search terms, and the partial conditions that hold within it. */
    private record Branch(int from, int to, BitSet partials, List<Term> parts) {}

    /** An OR whose branches can each be searched. With a MATCH among them, there is no other way to evaluate it. */
    private record Union(Term term, List<Branch> branches, boolean hasMatch) {}

    TableInput(Planner planner, Relation relation, int position, Relation.TableRef ref) {
        super(planner, relation, position);
        this.ref = ref;
        this.statistics = ref.table().statistics(planner.context);
    }

    @Override
    void prepare(JoinPlanner join) {
        duplicatesMatter = join.duplicatesMatter() || relation.isPreserved();
        SearchTerms finder = new SearchTerms(this, join);
        for (Expr argument : ref.arguments()) {
            finder.addArgument(ref.table().columnOf(finder.all.size()), argument);
        }
        List<Expr> facts = new ArrayList<>();
        for (Term term : relation.isPreserved() && ref.table() instanceof FunctionTable ? List.<Term>of() : terms) {
            finder.add(term);
            facts.add(term.condition);
        }
        ownSearchTerms = finder.all.size();
        partials.or(partialsImpliedBy(facts));
        for (Term term : ref.table() instanceof StoredTable || ref.table().takesMatches() ? terms : List.<Term>of()) {
            if (term.condition.is(Op.Plain.OR) && term.condition.isDeterministic()) {
                addUnion(term, facts, finder, join);
            }
        }
        searchTerms = finder.all;
        known = new Argument[searchTerms.size()];
        for (int i = 0; i < known.length; i++) {
            relevant |= searchTerms.get(i).needs();
            known[i] = statistics.isGuess() ? null : searchTerms.get(i).known(planner);
        }
    }

    private BitSet partialsImpliedBy(List<Expr> facts) {
        BitSet implied = new BitSet();
        for (int i = 0; i < ref.partials().size(); i++) {
            implied.set(i, Implication.holds(facts, ref.partials().get(i)));
        }
        return implied;
    }

    private void addUnion(Term term, List<Expr> facts, SearchTerms finder, JoinPlanner join) {
        List<Branch> branches = new ArrayList<>();
        int first = finder.all.size();
        for (Expr branch : term.condition.operands()) {
            int from = finder.all.size();
            List<Term> searched = new ArrayList<>();
            List<Term> parts = new ArrayList<>();
            for (Expr part : Exprs.conjuncts(branch)) {
                Term alone = new Term(part, null, false);
                alone.selectivity = Selectivity.guess(part, join);
                parts.add(alone);
            }
            if (term.condition.operands().size() <= MAX_SAMPLED_BRANCHES) {
                Selectivity.measure(this, parts);
            }
            for (Term part : parts) {
                Term alone = new Term(part.condition, null, true);
                alone.selectivity = part.selectivity;
                finder.add(alone);
                searched.add(alone);
            }
            if (finder.all.size() == from) {
                return;
            }
            branches.add(new Branch(
                    from,
                    finder.all.size(),
                    partialsImpliedBy(Exprs.concat(facts, Exprs.conjuncts(branch))),
                    searched));
        }
        unions.add(new Union(
                term,
                branches,
                finder.all.subList(first, finder.all.size()).stream().anyMatch(SearchTerm::isMatch)));
    }

    /** Whether equalities with values from outside the table leave at most one row, whatever its size. */
    boolean isFoundByUniqueKey() {
        List<ColumnConstraint> equalities = new ArrayList<>();
        for (Term term : terms) {
            if (term.condition.op() instanceof Op.Compare compare && compare.operator() == Operator.EQUAL) {
                for (int side = 0; side < 2; side++) {
                    int column = term.condition.operand(side).columnOf(source);
                    if (column >= 0 && !term.condition.operand(1 - side).reads(source)) {
                        equalities.add(new ColumnConstraint(
                                0, 0, column, ColumnConstraint.Kind.EQUAL, compare.comparing(), 1, 1));
                    }
                }
            }
        }
        return ref.table().hasUniqueKey(equalities);
    }

    @Override
    double rows() {
        return statistics.rows();
    }

    @Override
    BitSet columnsOf(Expr value) {
        BitSet columns = super.columnsOf(value);
        for (int i = 0; i < ref.indexed().size(); i++) {
            if (ref.indexed().get(i).core().isSame(value.core())) {
                columns.set(ref.table().width() + i);
            }
        }
        return columns;
    }

    @Override
    double distinctValues(Expr value) {
        BitSet columns = columnsOf(value);
        return columns.isEmpty() ? 0 : statistics.distinctValues(columns.nextSetBit(0));
    }

    @Override
    int[] identity() {
        return ref.table().identity();
    }

    @Override
    boolean mayHash(List<Access> others) {
        for (Access other : statistics.isGuess() ? others : List.<Access>of()) {
            // With no statistics to speak of, an index that someone made for this join is the safer choice.
            if (other instanceof PathAccess access && access.hasEquality()) {
                return false;
            }
        }
        return true;
    }

    @Override
    List<Access> accesses(Place place) {
        List<SearchTerm> usable = usable(0, ownSearchTerms, place.available());
        List<Access> accesses = paths(usable, place.order(), place.wanted(), partials);
        if (place.wanted() <= FEW_ROWS) {
            Dominance.dropNeedlessScans(accesses);
            Dominance.dropNeedlessSorts(accesses, place.order().size());
        }
        for (Union union : unions) {
            if (union.hasMatch) {
                accesses.clear();
                if ((union.term.needs & ~(place.available() | bit)) == 0) {
                    addUnionAccess(union, usable, place.available(), accesses);
                }
                break;
            }
            addUnionAccess(union, usable, place.available(), accesses);
        }
        return accesses;
    }

    @Override
    @Nullable
    Access independentAccess() {
        for (Union union : unions) {
            if (union.hasMatch) {
                return null;
            }
        }
        List<SearchTerm> constant = new ArrayList<>();
        for (SearchTerm term : searchTerms.subList(0, ownSearchTerms)) {
            if (term.isConstant()) {
                constant.add(term);
            }
        }
        return cheapest(paths(constant, List.of(), Goal.ALL, partials), 0, 0);
    }

    @Override
    Node fullScan() {
        Access scan = cheapest(
                paths(searchTerms.subList(0, ref.arguments().size()), List.of(), Goal.ALL, new BitSet()), 0, 0);
        if (scan == null) {
            throw JoinOrder.noSolution();
        }
        return scan.build(List.of(), rows());
    }

    private List<SearchTerm> usable(int from, int to, long available) {
        List<SearchTerm> usable = new ArrayList<>();
        for (SearchTerm term : searchTerms.subList(from, to)) {
            if ((term.needs() & ~available) == 0) {
                usable.add(term);
            }
        }
        return usable;
    }

    private List<Access> paths(
            List<SearchTerm> usable, List<AccessRequest.OrderTerm> order, double wanted, BitSet implied) {
        List<ColumnConstraint> constraints = new ArrayList<>();
        BitSet offered = new BitSet();
        for (SearchTerm term : usable) {
            constraints.addAll(term.constraints());
            offered.set(term.argument().number());
        }
        BitSet pending = new BitSet();
        for (int i = offered.nextClearBit(0); i < ownSearchTerms; i = offered.nextClearBit(i + 1)) {
            ColumnConstraint waiting = searchTerms.get(i).constraints().get(0);
            if (i < ref.arguments().size() || searchTerms.get(i).isMatch()) {
                return new ArrayList<>();
            } else if (waiting.kind() == ColumnConstraint.Kind.EQUAL) {
                pending.set(waiting.column());
            }
        }
        List<Access> accesses = new ArrayList<>();
        for (AccessPath path : ref.table()
                .accessPaths(new AccessRequest(
                        constraints, pending, known, order, wanted, used, implied, duplicatesMatter, statistics))) {
            accesses.add(new PathAccess(this, path, arguments(path), known));
        }
        Dominance.dropRiskier(accesses, statistics.isGuess());
        return accesses;
    }

    private List<SearchTerm> arguments(AccessPath path) {
        BitSet numbers = new BitSet();
        List<SearchTerm> arguments = new ArrayList<>();
        for (ColumnConstraint constraint : path.constraints()) {
            if (!numbers.get(constraint.argument())) {
                numbers.set(constraint.argument());
                arguments.add(searchTerms.get(constraint.argument()));
            }
        }
        return arguments;
    }

    /** If {@code from} is less than {@code to}, only an access that uses one of those search terms counts. */
    private static @Nullable Access cheapest(List<Access> accesses, int from, int to) {
        Access best = null;
        for (Access access : accesses) {
            boolean counts = from == to;
            for (SearchTerm term : ((PathAccess) access).arguments) {
                counts |= term.argument().number() >= from && term.argument().number() < to;
            }
            best = counts && (best == null || total(access) < total(best)) ? access : best;
        }
        return best;
    }

    private static double total(Access access) {
        return access.estimate.setup() + access.estimate.cost();
    }

    private void addUnionAccess(Union or, List<SearchTerm> shared, long available, List<Access> into) {
        List<Node> searches = new ArrayList<>();
        double rows = 0;
        double cost = 0;
        for (Branch branch : or.branches) {
            List<SearchTerm> usable = usable(branch.from, branch.to, available);
            usable.addAll(shared);
            Access best = cheapest(paths(usable, List.of(), Goal.ALL, branch.partials), branch.from, branch.to);
            if (best == null) {
                return;
            }
            List<Expr> filter = new ArrayList<>();
            for (Term part : or.hasMatch ? branch.parts : List.<Term>of()) {
                if (!best.settled.contains(part)) {
                    filter.add(part.condition);
                }
            }
            searches.add(best.build(filter, best.estimate.rows()));
            rows += best.estimate.rows();
            cost += total(best) + UNION_COST_PER_ROW * best.estimate.rows();
        }
        Access union = new Access.Of(new Node.IndexUnion(source, searches, identity(), new Estimate(rows, 0, cost)));
        union.isSearch = true;
        for (SearchTerm term : shared) {
            if (term.isMatch() && term.term() != null) {
                union.settled.add(term.term());
            }
        }
        if (or.hasMatch) {
            union.settled.add(or.term);
        }
        into.add(union);
    }
}
