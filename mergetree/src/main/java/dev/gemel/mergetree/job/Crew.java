package dev.gemel.mergetree.job;

import dev.gemel.mergetree.view.View;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** Runs pieces on the calling thread and on others that last only as long as the pieces do. */
final class Crew {
    private final List<Piece> pieces;
    private final Space space;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicReference<Throwable> failure = new AtomicReference<>();

    Crew(List<Piece> pieces, Space space) {
        this.pieces = pieces;
        this.space = space;
    }

    /** The snapshot of {@code reader} keeps the inputs from being reused until all threads have ended. */
    void run(View reader, int threads) {
        List<Thread> helpers = new ArrayList<>();
        try {
            for (int i = 1; i < Math.min(threads, pieces.size()); i++) {
                View own = new View(reader.pager.sibling(), reader.shared);
                Thread helper = new Thread(null, () -> help(own), "gemel-merger-" + i, 0, false);
                helper.setDaemon(true);
                helper.start();
                helpers.add(helper);
            }
            work(reader);
        } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
        }
        join(helpers);
        Throwable first = failure.get();
        if (first instanceof Error error) {
            throw error;
        } else if (first instanceof RuntimeException exception) {
            throw exception;
        }
    }

    private void help(View own) {
        try {
            own.begin();
            try {
                work(own);
            } finally {
                own.close();
            }
        } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
        }
    }

    private void work(View reader) {
        for (int i = next.getAndIncrement(); i < pieces.size() && failure.get() == null; i = next.getAndIncrement()) {
            pieces.get(i).run(reader, space);
        }
    }

    private static void join(List<Thread> helpers) {
        boolean interrupted = false;
        for (Thread helper : helpers) {
            while (helper.isAlive()) {
                try {
                    helper.join();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
