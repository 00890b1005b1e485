package dev.gemel.mergetree.job;

import dev.gemel.mergetree.view.View;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.background.BackgroundFailures;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The trees whose merges fail, as when one is damaged. Each is left alone for a while, so that the others go on. */
final class FailingTrees {
    private static final long FIRST_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long MAX_PAUSE_NANOS = TimeUnit.MINUTES.toNanos(1);

    private record Pause(long untilNanos, long lengthNanos) {}

    private final BackgroundFailures failures;
    private final Map<Long, Pause> pauses = new HashMap<>();

    FailingTrees(BackgroundFailures failures) {
        this.failures = failures;
    }

    private static String work(long tree) {
        return "merge of tree " + tree;
    }

    /** For a writer that can do without the work. It throws a failure that the writer's own changes would meet too. */
    static void reportOrThrow(View writer, long tree, RuntimeException failure) {
        if (!isOfTree(failure)) {
            throw failure;
        }
        writer.pager.backgroundFailures().report(work(tree), failure);
    }

    /** Whether it is damage, a missing library or an upsert operator's doing, as opposed to the disk's or a lock's. */
    static boolean isOfTree(RuntimeException failure) {
        Kind kind = failure instanceof StorageException known ? known.kind() : null;
        return kind != Kind.IO && kind != Kind.FULL && kind != Kind.BUSY && kind != Kind.INTERRUPTED;
    }

    void fail(long tree, Throwable cause) {
        Pause last = pauses.get(tree);
        long length = last == null ? FIRST_PAUSE_NANOS : Math.min(MAX_PAUSE_NANOS, 2 * last.lengthNanos);
        pauses.put(tree, new Pause(System.nanoTime() + length, length));
        failures.report(work(tree), cause);
    }

    /** Notes that the tree's work has succeeded, or that none is due. */
    void recover(long tree) {
        if (!isEmpty() || !failures.isEmpty()) {
            pauses.remove(tree);
            failures.clear(work(tree));
        }
    }

    /** Forgets the trees that were dropped. */
    void retain(List<Long> trees) {
        for (Long tree : List.copyOf(pauses.keySet())) {
            if (!trees.contains(tree)) {
                recover(tree);
            }
        }
    }

    boolean isEmpty() {
        return pauses.isEmpty();
    }

    boolean isPaused(long tree) {
        Pause pause = pauses.get(tree);
        return pause != null && pause.untilNanos - System.nanoTime() > 0;
    }

    /** Lets each be tried again now, and returns whether there is any. */
    boolean resume() {
        pauses.replaceAll((tree, pause) -> new Pause(System.nanoTime(), pause.lengthNanos));
        return !isEmpty();
    }
}
