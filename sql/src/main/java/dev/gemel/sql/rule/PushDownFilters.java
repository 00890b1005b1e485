package dev.gemel.sql.rule;

import dev.gemel.sql.logical.Block;
import dev.gemel.sql.logical.Compound;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.logical.Exprs;
import dev.gemel.sql.logical.Grouping;
import dev.gemel.sql.logical.Op;
import dev.gemel.sql.logical.Query;
import dev.gemel.sql.logical.Relation;
import dev.gemel.sql.logical.SortKey;
import dev.gemel.sql.logical.SourceIds;
import dev.gemel.sql.logical.Substitution;
import dev.gemel.sql.logical.WindowPass;
import dev.gemel.sql.value.Affinity;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.SortOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Moves a condition on a subquery's columns into the subquery, where an index may serve it.
 *
 * <pre>
 * FROM (SELECT x FROM a UNION ALL SELECT y FROM b) WHERE x IN (7, 8)
 * FROM (SELECT x FROM a WHERE x IN (7, 8) UNION ALL SELECT y FROM b WHERE y IN (7, 8))
 * </pre>
 *
 * It passes grouping, windows and set operations if it keeps or drops whole groups. As in SQLite it always passes DISTINCT,
 * where any of the equal rows may stand for them all.
 */
public final class PushDownFilters {
    private static final int MAX_WEIGHT = 1000;

    private PushDownFilters() {}

    static Block apply(Block block, SourceIds ids) {
        List<Relation> from = new ArrayList<>(block.from());
        List<Expr> where = new ArrayList<>(block.where());
        for (int i = 0; i < from.size(); i++) {
            Relation relation = from.get(i);
            Query query = relation.query();
            if (query == null) {
                continue;
            }
            BitSet others = block.joinedSources();
            others.clear(relation.source());
            List<Expr> on = new ArrayList<>(relation.on());
            if (!relation.isPreserved()) {
                query = takeAll(on, query, relation.source(), others, ids);
            }
            if (!relation.isOptional() && i >= block.lastPreserved()) {
                query = takeAll(where, query, relation.source(), others, ids);
            }
            from.set(i, relation.withQuery(query).joinedBy(relation.join(), on));
        }
        return block.withJoin(from, where);
    }

    /** Removes the conditions that the query takes. */
    private static Query takeAll(List<Expr> conditions, Query query, int source, BitSet others, SourceIds ids) {
        Query result = query;
        for (Iterator<Expr> each = conditions.iterator(); each.hasNext(); ) {
            Expr condition = each.next();
            Query taken = condition.readsAny(others) ? null : into(result, source, condition, ids);
            if (taken != null) {
                result = taken;
                each.remove();
            }
        }
        return result;
    }

    /** The query with only the rows that meet a condition, which reads them as {@code source}; null if there is none. */
    public static @Nullable Query into(Query query, int source, Expr condition, SourceIds ids) {
        if (!condition.reads(source) || !condition.isDeterministic()) {
            return null;
        } else if (query instanceof Block block) {
            return intoBlock(block, new Substitution(source, block.results()).apply(condition));
        }
        return query instanceof Compound compound ? intoCompound(compound, source, condition, ids) : null;
    }

    private static @Nullable Query intoBlock(Block block, Expr condition) {
        boolean possible = block.limit() == null && condition.isDeterministic() && condition.weight() <= MAX_WEIGHT;

        for (WindowPass pass : block.windows()) {
            possible = possible
                    && !condition.reads(pass.source())
                    && new Partitions(pass.partition(), block.ownSources()).areKeptWholeBy(condition);
        }
        Grouping grouping = block.grouping();
        if (!possible) {
            return null;
        } else if (grouping != null) {
            return block.withGrouping(grouping.withHaving(Exprs.concat(grouping.having(), List.of(condition))));
        }
        return block.withJoin(block.from(), Exprs.concat(block.where(), List.of(condition)));
    }

    private static @Nullable Query intoCompound(Compound compound, int source, Expr condition, SourceIds ids) {
        if (compound.limit() != null || (compound.setTerms() > 0 && !keepsEqualRows(compound, source, condition))) {
            return null;
        }
        List<Query> terms = new ArrayList<>();
        for (Query term : compound.terms()) {
            Query taken = into(term, source, condition, ids);
            terms.add(taken != null ? taken : filtered(term, source, condition, ids));
        }
        return compound.withTerms(terms);
    }

    private static boolean keepsEqualRows(Compound compound, int source, Expr condition) {
        List<Expr> columns = new ArrayList<>();
        for (int i = 0; i < compound.width(); i++) {
            Affinity common = null;
            for (Query term : compound.terms()) {
                Expr value =
                        term instanceof Block block ? block.results().get(i).core() : Expr.NULL;
                Affinity own = value.op() instanceof Op.ColumnRef ? value.affinity() : Affinity.NONE;
                common = common == null || common == own ? own : Affinity.NONE;
            }
            columns.add(Expr.column(source, i, Objects.requireNonNull(common), null));
        }
        BitSet sources = new BitSet();
        sources.set(source);
        return new Partitions(keys(columns, compound.collations()), sources).areKeptWholeBy(condition);
    }

    private static Query filtered(Query term, int source, Expr condition, SourceIds ids) {
        Block wrapper = Block.over(term, ids.next());
        return wrapper.withJoin(wrapper.from(), List.of(new Substitution(source, wrapper.results()).apply(condition)));
    }

    private static List<SortKey> keys(List<Expr> values, List<Collation> collations) {
        List<SortKey> keys = new ArrayList<>();
        for (Expr value : values) {
            keys.add(new SortKey(value, SortOrder.ascending(collations.get(keys.size()))));
        }
        return keys;
    }
}
