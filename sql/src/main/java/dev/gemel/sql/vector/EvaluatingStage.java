package dev.gemel.sql.vector;

import dev.gemel.sql.SqlException;
import java.util.Arrays;

/**
 * A stage that evaluates expressions on its input's batches. If that fails for a batch, it does the rows one at a time,
 * so that an error belongs to the same row as it would without batches, and comes only if that row is reached.
 */
public abstract class EvaluatingStage implements Stage {
    protected final Batch batch;
    private final Stage input;
    private int[] singles = {};
    private int position;

    protected EvaluatingStage(Stage input) {
        this.input = input;
        this.batch = input.batch();
    }

    /** Works on the selected rows, and returns whether any are left. It must change nothing but the selection. */
    protected abstract boolean apply();

    @Override
    public final Batch batch() {
        return batch;
    }

    @Override
    public final boolean next() {
        while (true) {
            if (position < singles.length) {
                batch.selectOnly(singles[position++]);
                if (apply()) {
                    return true;
                }
            } else if (!input.next()) {
                return false;
            } else if (tryWhole()) {
                return true;
            }
        }
    }

    private boolean tryWhole() {
        int[] rows = batch.rows;
        int count = batch.count;
        try {
            return apply();
        } catch (SqlException | TooLarge e) {
            singles = Arrays.copyOf(rows, count);
            position = 0;
            return false;
        }
    }

    @Override
    public final void reset() {
        position = singles.length;
        input.reset();
    }
}
