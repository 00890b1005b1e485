package dev.gemel.sql.plan;

import dev.gemel.sql.exec.Carry;
import dev.gemel.sql.exec.SortKey;
import dev.gemel.sql.exec.Step;
import dev.gemel.sql.expr.ColumnRef;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Registers;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.syntax.From;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table, subquery or function in a FROM clause, and the registers of its current row. */
public abstract class Relation extends Registers {
    final String alias;

    /** The columns that anything reads. */
    final BitSet used = new BitSet();

    /** Whether a row of NULLs stands in when none of its rows match: LEFT and FULL. */
    boolean optional;

    /** Whether its unmatched rows are kept: RIGHT and FULL. */
    boolean preserved;

    /** Whether it must come after all the relations before it in the FROM clause. */
    boolean pinned;

    /** Its bit in masks of relations, once the join is planned. */
    long bit;

    private final @Nullable ColumnRef[] references;

    /** {@code count} includes the last column, which is the rowid or a row's number. */
    Relation(String alias, int count) {
        super(count);
        this.alias = alias;
        this.references = new ColumnRef[count];
    }

    public final void joinAs(From.Join join) {
        optional = join == From.Join.LEFT || join == From.Join.FULL;
        preserved = join == From.Join.RIGHT || join == From.Join.FULL;
        pinned = join != From.Join.INNER;
    }

    /** The expression of a column, which counts as used from now on. */
    public ColumnRef column(int index) {
        ColumnRef reference = references[index];
        if (reference == null) {
            reference = describe(index);
            references[index] = reference;
        }
        used.set(index);
        return reference;
    }

    public final ColumnRef rowid() {
        return column(references.length - 1);
    }

    abstract ColumnRef describe(int index);

    /** Called once before planning, with the conditions that may limit its rows. */
    void prepare(List<Bound> bounds, boolean repeated) {}

    /** A guess at the number of rows. */
    abstract double rows();

    /** The number of different values of a column, or 0 if nothing is known. */
    double distinctValues(int column) {
        return 0;
    }

    /** What it evaluates to produce its rows. */
    List<Expr> inputs() {
        return List.of();
    }

    /** Whether its rows stay the same while the loops around it turn, so that they can be hashed. */
    boolean isStable() {
        return true;
    }

    /** What tells its rows apart. */
    SortKey[] identity() {
        return new SortKey[] {SortKey.ascending(rowid())};
    }

    /** Reads all rows. Unless it is opened only {@code once}, caches that an outer row outdates join {@code stale}. */
    abstract Step scan(boolean once, List<Run.Holder> stale);

    final boolean isOuter() {
        return optional || preserved;
    }

    final Carry usedColumns() {
        List<ColumnRef> columns = new ArrayList<>();
        for (int i = used.nextSetBit(0); i >= 0; i = used.nextSetBit(i + 1)) {
            columns.add(column(i));
        }
        return new Carry(columns);
    }
}
