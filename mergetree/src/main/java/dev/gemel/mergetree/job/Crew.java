package dev.gemel.mergetree.job;

import dev.gemel.mergetree.view.View;
import dev.gemel.pager.background.BackgroundTask;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/** Does parts of a job on the calling thread, and on those of the background pool that are free meanwhile. */
final class Crew {
    private final List<Consumer<View>> parts;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicReference<Throwable> failure = new AtomicReference<>();

    /** Each part is given a view that belongs to its thread. */
    Crew(List<Consumer<View>> parts) {
        this.parts = parts;
    }

    /** The snapshot of {@code reader} keeps the inputs from being reused until all parts have ended. */
    void run(View reader, int threads) {
        List<Helper> helpers = new ArrayList<>();
        try {
            for (int i = 1; i < Math.min(threads, parts.size()); i++) {
                Helper helper = new Helper(new View(reader.pager.sibling(), reader.shared));
                helpers.add(helper);
                helper.wake();
            }
            work(reader);
        } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
        }
        for (int i = 0; i < helpers.size(); i++) {
            helpers.get(i).stop();
        }
        Throwable first = failure.get();
        if (first instanceof Error error) {
            throw error;
        } else if (first instanceof RuntimeException exception) {
            throw exception;
        }
    }

    private void work(View reader) {
        for (int i = next.getAndIncrement(); i < parts.size() && failure.get() == null; i = next.getAndIncrement()) {
            parts.get(i).accept(reader);
        }
    }

    private final class Helper extends BackgroundTask {
        private final View own;

        Helper(View own) {
            super(own.pager.backgroundFailures(), "helping to merge", false);
            this.own = own;
        }

        @Override
        protected long step() {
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
            return UNTIL_WOKEN;
        }
    }
}
