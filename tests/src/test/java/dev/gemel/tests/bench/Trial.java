package dev.gemel.tests.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One suite on one engine. It times steps and reports them as the lines that {@link Results} reads. */
record Trial(Engine engine, Path folder, Data data, Focus focus, Consumer<String> output) {
    static final int ROWS_PER_TRANSACTION = 1000;

    /** The file that marks a folder whose database is complete. */
    static final String LOADED = "loaded";

    /** Two seconds for a million rows. */
    private static final long WARM_UP_NANOS_PER_ROW = 2000;

    interface Loader {
        void load(Connection connection) throws SQLException;
    }

    /** Returns a digest of what it read, for engines to be compared by. */
    interface Step {
        long run() throws Exception;
    }

    /** A step over the numbers from {@code from} up to, and without, {@code to}. */
    interface Part {
        long run(int from, int to) throws Exception;
    }

    interface Transaction {
        void run(int from, int to) throws Exception;
    }

    /** The entry of a trial's own JVM: engine, suite, folder, rows, seed, repeats, threads, and any names of queries. */
    public static void main(String[] arguments) throws Exception {
        Data data = new Data(Integer.parseInt(arguments[3]), Long.parseLong(arguments[4]));
        Focus focus = new Focus(
                List.of(arguments).subList(7, arguments.length),
                Integer.parseInt(arguments[5]),
                Integer.parseInt(arguments[6]));
        Trial trial = new Trial(Engine.valueOf(arguments[0]), Path.of(arguments[2]), data, focus, System.out::println);
        Suite.valueOf(arguments[1]).run(trial);
    }

    /** The same trial with a database of its own. */
    Trial in(String name) throws IOException {
        return new Trial(engine, Files.createDirectory(folder.resolve(name)), data, focus, output);
    }

    /** A commit survives a killed process. */
    Connection connect() throws SQLException {
        return engine.connect(folder, "NORMAL", focus.threads());
    }

    /** Fills the database, unless an earlier trial did and its folder was kept. */
    void loadOnce(Loader loader) throws SQLException, IOException {
        Path mark = folder.resolve(LOADED);
        if (!Files.exists(mark)) {
            try (Connection connection = connect()) {
                loader.load(connection);
            }
            Files.createFile(mark);
        }
    }

    /** The time of the best of a few runs, after at least one to warm up. */
    long warmNanos(String name, Step step) throws Exception {
        long warmUpEnd = System.nanoTime() + WARM_UP_NANOS_PER_ROW * data.rows();
        do {
            answer(name, step.run());
        } while (System.nanoTime() - warmUpEnd < 0);
        long best = Long.MAX_VALUE;
        for (int i = 0; i < focus.repeats(); i++) {
            long start = System.nanoTime();
            long digest = step.run();
            best = Math.min(best, System.nanoTime() - start);
            answer(name, digest);
        }
        return best;
    }

    void figure(String name, double cost) {
        output.accept("figure\t" + name + "\t" + cost);
    }

    void answer(String name, long digest) {
        output.accept("answer\t" + name + "\t" + digest);
    }

    /** Times a step, its warm-up included. */
    void time(String name, long operations, Step step) throws Exception {
        long start = System.nanoTime();
        long digest = step.run();
        figure(name + ".ns", (System.nanoTime() - start) / (double) operations);
        answer(name, digest);
    }

    /** Times transactions and then the closing of the database, so that work put off is counted. */
    void timeWrites(String name, int rows, Transaction transaction, AutoCloseable database) throws Exception {
        long[] nanos = new long[(rows + ROWS_PER_TRANSACTION - 1) / ROWS_PER_TRANSACTION];
        long writtenBefore = writtenBytes();
        long start = System.nanoTime();
        try (database) {
            for (int i = 0; i < nanos.length; i++) {
                long begun = System.nanoTime();
                transaction.run(i * ROWS_PER_TRANSACTION, Math.min(rows, (i + 1) * ROWS_PER_TRANSACTION));
                nanos[i] = System.nanoTime() - begun;
            }
        }
        figure(name + ".ns", (System.nanoTime() - start) / (double) rows);
        Arrays.sort(nanos);
        figure(name + ".p99-txn-ms", nanos[nanos.length * 99 / 100] / 1e6);
        figure(name + ".max-txn-ms", nanos[nanos.length - 1] / 1e6);
        if (writtenBefore >= 0) {
            figure(name + ".written-MB", (writtenBytes() - writtenBefore) / 1e6);
        }
        figure(name + ".size-MB", sizeBytes() / 1e6);
    }

    long sizeBytes() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(Files::isRegularFile)
                    .mapToLong(file -> file.toFile().length())
                    .sum();
        }
    }

    /** What this process has sent to the disk, or -1 where the system does not say. */
    static long writtenBytes() throws IOException {
        Path counters = Path.of("/proc/self/io");
        String field = "write_bytes: ";
        if (Files.isReadable(counters)) {
            for (String line : Files.readAllLines(counters)) {
                if (line.startsWith(field)) {
                    return Long.parseLong(line.substring(field.length()));
                }
            }
        }
        return -1;
    }

    /** Shares the numbers below {@code count} among threads, and adds up their digests. */
    static long inThreads(int threads, int count, Part part) throws Exception {
        List<FutureTask<Long>> tasks = new ArrayList<>();
        for (long i = 0; i < threads; i++) {
            int from = (int) (count * i / threads);
            int to = (int) (count * (i + 1) / threads);
            tasks.add(start(() -> part.run(from, to)));
        }
        long digest = 0;
        for (FutureTask<Long> task : tasks) {
            digest += task.get();
        }
        return digest;
    }

    static FutureTask<Long> start(Step step) {
        FutureTask<Long> task = new FutureTask<>(step::run);
        new Thread(task).start();
        return task;
    }
}
