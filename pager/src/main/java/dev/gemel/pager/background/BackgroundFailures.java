package dev.gemel.pager.background;

import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;

/** The background work of one database that failed when it was last tried. Any thread may use it. */
public final class BackgroundFailures {
    /** The name of the {@link System.Logger}. */
    public static final String LOGGER = "dev.gemel";

    /** @param attempts how often the work has failed in a row, since {@code sinceUnixMillis} */
    public record Failure(String work, Throwable cause, long attempts, long sinceUnixMillis) {}

    private final String database;
    private final Map<String, Failure> failures = new ConcurrentSkipListMap<>();

    public BackgroundFailures(String database) {
        this.database = database;
    }

    /** Notes a failure, and logs it unless that work was already failing in the same way. It never throws. */
    public void report(String work, Throwable cause) {
        try {
            Failure last = failures.get(work);
            failures.put(
                    work,
                    last == null
                            ? new Failure(work, cause, 1, System.currentTimeMillis())
                            : new Failure(work, cause, last.attempts + 1, last.sinceUnixMillis));
            if (last == null || last.cause.getClass() != cause.getClass()) {
                System.getLogger(LOGGER).log(Level.WARNING, database + ": " + work + " failed", cause);
            }
        } catch (RuntimeException | Error e) {
            // The heap is full, or the application's logger is broken. The work is tried, and reported, again.
        }
    }

    /** Notes that the work has succeeded, or is no longer wanted. */
    public void clear(String work) {
        if (!failures.isEmpty()) {
            failures.remove(work);
        }
    }

    public boolean isEmpty() {
        return failures.isEmpty();
    }

    /** In order of the work's name. */
    public List<Failure> list() {
        return new ArrayList<>(failures.values());
    }
}
