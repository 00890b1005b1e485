package dev.gemel.sql.sieve;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.scan.Lookahead;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.expr.Comparison;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.FunctionCall;
import dev.gemel.sql.expr.Registers;
import dev.gemel.sql.storage.RowLayout;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lets a forward scan of a table step over rows that fail a simple condition. It tests a page's records in tight loops,
 * at a fraction of the cost of taking each through the cursor and the expressions. It is only a shortcut: a row that it
 * stops on is checked as any other. It stops on the last of each batch, so the scan still notices its end and a cancel.
 */
public final class Sieve {
    /** Most searches end sooner than this, and would not repay a batch. */
    private static final int FIRST_PLAIN_STEPS = 16;

    private static final int MAX_PLAIN_STEPS = 8192;

    private final Registers row;
    private final RowLayout layout;
    private final List<Expr> conditions;
    private final @Nullable Comparison cutoff;
    private final List<Mesh> meshes = new ArrayList<>();
    private @Nullable Batch batch;

    /** How many steps to take before the next batch. A batch that rejects little doubles the pause after it. */
    private int plainSteps;

    private int pause;
    /** How many of the batch's remaining records have been shown, and the number of the one that the cursor is on. */
    private int shown;

    private int current;

    /**
     * @param conditions what each row must meet, in the order of their evaluation
     * @param cutoff if given, rows for which it is false are of no use either
     */
    public Sieve(Registers row, RowLayout layout, List<Expr> conditions, @Nullable Comparison cutoff) {
        this.row = row;
        this.layout = layout;
        this.conditions = conditions;
        this.cutoff = cutoff;
    }

    /** Whether leaving it unevaluated for a row can hide no error and no side effect. */
    public static boolean isHarmless(Expr expression) {
        boolean harmless = expression.isDeterministic()
                && !expression.hasCorrelatedSubquery()
                && (!(expression instanceof FunctionCall call) || call.isConstant() || Mesh.isPatternMatch(call));
        for (Expr child : expression.children()) {
            harmless = harmless && isHarmless(child);
        }
        return harmless;
    }

    /** Called when the cursor has been put somewhere else. */
    public void restart() {
        plainSteps = Math.max(plainSteps, FIRST_PLAIN_STEPS);
        if (batch != null) {
            batch.size = 0;
        }
    }

    /** Like {@link Cursor#next}, but it may pass over rows. */
    public boolean next(Cursor cursor) {
        Batch rows = batch;
        if (rows != null && shown < rows.size && skipToNext(rows, (Lookahead) cursor)) {
            return true;
        }
        if (!cursor.next()) {
            return false;
        }
        if (--plainSteps < 0) {
            sift((Lookahead) cursor);
        }
        return true;
    }

    private boolean skipToNext(Batch rows, Lookahead cursor) {
        int distance = rows.selected[shown++] - current;
        current += distance;
        if (cursor.skip(distance)) {
            return true;
        }
        rows.size = 0;
        return false;
    }

    @CompiledAlone
    private void sift(Lookahead cursor) {
        Batch rows = batch != null ? batch : prepare();
        int count = meshes.isEmpty() ? 0 : cursor.valuesAhead(rows.starts, rows.ends);
        if (count > 0) {
            // The last record is shown whatever it holds.
            rows.selectAll(cursor.aheadArray(), count - 1);
            test(rows);
            rows.selected[rows.size++] = count - 1;
        }
        if (count > 0 && 4 * rows.size <= 3 * count) {
            pause /= 2;
            plainSteps = 0;
            shown = 0;
            current = 0;
            skipToNext(rows, cursor);
        } else {
            rows.size = 0;
            plainSteps = pause;
            pause = Math.min(MAX_PLAIN_STEPS, 2 * pause + FIRST_PLAIN_STEPS);
        }
    }

    private void test(Batch rows) {
        int tested = rows.size;
        try {
            for (int i = 0; i < meshes.size() && rows.size > 0; i++) {
                meshes.get(i).sift(rows);
            }
        } catch (SqlException e) {
            // Whether a constant that fails, or a damaged record, is ever reached is for the rows themselves to show.

            rows.selectAll(rows.bytes, tested);
        }
    }

    private Batch prepare() {
        add(cutoff, true);
        for (Expr condition : conditions) {
            if (!isHarmless(condition)) {
                break;
            }
            add(condition, false);
        }
        batch = new Batch();
        return batch;
    }

    private void add(@Nullable Expr condition, boolean passesNull) {
        Mesh mesh = condition == null ? null : Mesh.of(condition, passesNull, row, layout);
        if (mesh != null) {
            meshes.add(mesh);
        }
    }
}
