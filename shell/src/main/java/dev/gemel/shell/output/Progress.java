package dev.gemel.shell.output;

import java.io.PrintWriter;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A status line on the terminal for work that has taken more than a second. */
public final class Progress implements AutoCloseable {
    private static final long TICK_MILLIS = 250;

    private final PrintWriter err;
    private final @Nullable Timer timer;

    // Guarded by this.
    private @Nullable Supplier<String> status;
    private long startNanos;
    private int shownWidth;

    public Progress(PrintWriter err, boolean enabled) {
        this.err = err;
        this.timer = enabled ? new Timer("gemel-progress", true) : null;
        if (timer != null) {
            timer.schedule(
                    new TimerTask() {
                        @Override
                        public void run() {
                            draw();
                        }
                    },
                    TICK_MILLIS,
                    TICK_MILLIS);
        }
    }

    /** Changes the text, and starts the clock unless it is running. */
    public synchronized void show(Supplier<String> text) {
        if (status == null) {
            startNanos = System.nanoTime();
        }
        status = text;
    }

    public synchronized void hide() {
        status = null;
        replaceWith("");
    }

    private synchronized void draw() {
        long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - startNanos);
        if (status != null && seconds > 0) {
            replaceWith(status.get() + " (" + seconds + " s)");
        }
    }

    private void replaceWith(String text) {
        if (shownWidth > 0 || !text.isEmpty()) {
            err.print("\r" + " ".repeat(shownWidth) + "\r" + text);
            err.flush();
            shownWidth = text.length();
        }
    }

    @Override
    public void close() {
        hide();
        if (timer != null) {
            timer.cancel();
        }
    }
}
