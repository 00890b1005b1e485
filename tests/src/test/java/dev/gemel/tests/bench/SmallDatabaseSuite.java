package dev.gemel.tests.bench;

import java.lang.management.ManagementFactory;
import java.time.Duration;

/** What a small database costs: to start, and to keep open. These figures are the whole JVM's. */
final class SmallDatabaseSuite {
    private static final int ROWS = 100;
    private static final long SETTLE_MILLIS = 2000;
    private static final long IDLE_SECONDS = 10;

    private final Trial trial;

    SmallDatabaseSuite(Trial trial) {
        this.trial = trial;
    }

    void coldStart() throws Exception {
        long start = System.nanoTime();
        long digest;
        try (EventsTable events = new EventsTable(trial)) {
            events.create();
            events.execute("INSERT INTO events VALUES(1, 2, 3, 'a', 'b')");
            digest = events.digest("SELECT amount FROM events WHERE id = 1");
        }
        trial.figure("cold-start.ms", (System.nanoTime() - start) / 1e6);
        trial.answer("cold-start", digest);
    }

    void footprint() throws Exception {
        try (IndexedEvents events = new SqlEvents(trial, true)) {
            events.insert(0, ROWS);
            trial.answer("small", events.sumOfIds(trial.data().account(1)));
            ManagementFactory.getMemoryMXBean().gc();
            trial.figure(
                    "small.heap-MB",
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6);
            // The first reading loads classes, and the JIT compiler is still at work.
            cpuTime();
            Thread.sleep(SETTLE_MILLIS);
            Duration before = cpuTime();
            Thread.sleep(IDLE_SECONDS * 1000);
            trial.figure("idle.cpu-ms-per-s", cpuTime().minus(before).toNanos() / 1e6 / IDLE_SECONDS);
        }
        trial.figure("small.size-KB", trial.sizeBytes() / 1e3);
    }

    private static Duration cpuTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    }
}
