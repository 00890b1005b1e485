package dev.gemel.tests.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Runs each suite on each engine, by turns and in a JVM of its own, and prints the medians as Markdown. */
@Command(
        name = "tests/benchmark",
        showDefaultValues = true,
        sortOptions = false,
        description = "Measures Gemel beside its peers. Exits with 1 if a trial fails or answers differ.",
        footer = "tests/benchmark jmh [JMH's options] measures the inner loops instead.")
public final class Benchmark implements Callable<Integer> {
    private static final int MIN_ROWS = 2000;
    private static final int MAX_ROWS = 1_000_000_000;

    @Spec
    CommandSpec spec;

    @Option(
            names = "--engines",
            split = ",",
            defaultValue = "gemel,gemel-btree,gemel-blind,gemel-lz4,gemel-zstd,sqlite,h2,rocksdb,duckdb")
    List<Engine> engines;

    @Option(
            names = "--suites",
            split = ",",
            defaultValue = "table,ingest,kv,modes,transactions,commit,open,scan,tpch,search,footprint")
    List<Suite> suites;

    @Option(names = "--rows", description = "The scan suite takes twice as many, and TPC-H scale 0.1 for a million.")
    int rows = 1_000_000;

    @Option(names = "--runs")
    int runs = 3;

    @Option(names = "--seed")
    long seed = 1;

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "<query>",
            showDefaultValue = Visibility.NEVER,
            description = "Runs just these queries, such as scan-join or tpch-q5.")
    List<String> only = new ArrayList<>();

    @Option(names = "--repeats", description = "How often a warm query is timed in each run. The best counts.")
    int repeats = Focus.DEFAULT.repeats();

    @Option(names = "--threads", description = "For one query of Gemel or DuckDB; 0 is their default.")
    int threads;

    @Option(names = "--keep", description = "Leaves the databases of scan and tpch in the folder, and uses those left.")
    boolean keep;

    @Option(
            names = "--jvm",
            paramLabel = "<flag>",
            showDefaultValue = Visibility.NEVER,
            description = "For each trial's JVM, as to start a profiler.")
    List<String> jvmFlags = new ArrayList<>();

    @Option(names = "--heap", description = "Of each trial's JVM.")
    String heap = "1g";

    @Option(names = "--timeout", paramLabel = "<seconds>", description = "Of each trial.")
    long timeoutSeconds = 1800;

    @Option(names = "--folder", description = "Where the databases go.")
    Path folder = Path.of(System.getProperty("java.io.tmpdir"));

    @Option(names = "--chart", paramLabel = "<file>", description = "Draws the ratios as SVG.")
    @Nullable
    Path chart;

    @Option(names = "--help", usageHelp = true)
    boolean help;

    private final Results results = new Results();

    public static void main(String[] arguments) {
        System.exit(commandLine().execute(arguments));
    }

    static CommandLine commandLine() {
        return new CommandLine(new Benchmark()).setCaseInsensitiveEnumValuesAllowed(true);
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        checkOptions();
        for (Suite suite : suites) {
            for (int run = 1; run <= runs; run++) {
                for (Engine engine : engines) {
                    if (isWanted(suite, engine)) {
                        spec.commandLine().getErr().println(suite + " on " + engine + ", run " + run + " of " + runs);
                        runTrial(suite, engine);
                    }
                }
            }
        }
        spec.commandLine().getOut().println(setting() + "\n\n" + results.markdown(engines) + comparisons());
        List<String> problems = results.problems();
        problems.forEach(problem -> spec.commandLine().getOut().println("FAILED: " + problem));
        if (chart != null && problems.isEmpty()) {
            Files.writeString(chart, Chart.of(results));
        }
        return problems.isEmpty() ? 0 : 1;
    }

    private boolean isWanted(Suite suite, Engine engine) {
        return suite.runsOn(engine)
                && (only.isEmpty() || suite.queries().stream().anyMatch(only::contains));
    }

    private String comparisons() {
        String lines = results.comparison(Suite.SCAN, Engine.SQLITE, Engine.GEMEL)
                + results.comparison(Suite.SCAN, Engine.GEMEL_LZ4, Engine.GEMEL)
                + results.comparison(Suite.SCAN, Engine.GEMEL_ZSTD, Engine.GEMEL)
                + results.comparison(Suite.SCAN, Engine.GEMEL, Engine.DUCKDB)
                + results.comparison(Suite.TPCH, Engine.SQLITE, Engine.GEMEL)
                + results.comparison(Suite.SEARCH, Engine.SQLITE, Engine.GEMEL);
        return lines.isEmpty() ? "" : "\n" + lines;
    }

    /** A mistake must not wait for the end of a long run. */
    private void checkOptions() {
        require(rows >= MIN_ROWS && rows <= MAX_ROWS, "--rows must be from " + MIN_ROWS + " to " + MAX_ROWS);
        require(runs > 0, "--runs must be at least 1");
        require(repeats > 0, "--repeats must be at least 1");
        require(threads >= 0, "--threads must not be negative");
        List<String> queries =
                suites.stream().flatMap(suite -> suite.queries().stream()).toList();
        require(queries.containsAll(only), "--only must name some of " + queries);
        require(timeoutSeconds > 0, "--timeout must be at least 1");
        require(Files.isDirectory(folder), "--folder is not a directory: " + folder);
        require(
                chart == null
                        || (!Files.isDirectory(chart)
                                && Files.isDirectory(chart.toAbsolutePath().getParent())),
                "--chart must name a file in a directory that exists: " + chart);
        require(
                suites.stream().anyMatch(suite -> engines.stream().anyMatch(engine -> isWanted(suite, engine))),
                "none of the suites " + suites + " runs on " + engines);
    }

    private void require(boolean holds, String message) {
        if (!holds) {
            throw new ParameterException(spec.commandLine(), message);
        }
    }

    private String setting() {
        return rows + " rows, " + (runs == 1 ? "one run" : "median of " + runs + " runs") + ", heap " + heap + ", "
                + Runtime.getRuntime().availableProcessors() + " cores, " + System.getProperty("os.name") + " "
                + System.getProperty("os.arch") + ", Java " + System.getProperty("java.version") + ".";
    }

    private void runTrial(Suite suite, Engine engine) throws IOException, InterruptedException {
        Path scratch = Files.createTempDirectory(folder, "gemel-benchmark").toAbsolutePath();
        try {
            Path output = scratch.resolve("output");
            Path data = keep && suite.onlyReads()
                    ? folder.resolve("gemel-benchmark-" + suite + "-" + engine + "-" + rows + "-" + seed)
                    : scratch.resolve("data");
            if (Files.exists(data) && !Files.exists(data.resolve(Trial.LOADED))) {
                delete(data);
            }
            Process child = new ProcessBuilder(command(suite, engine, Files.createDirectories(data)))
                    .redirectOutput(output.toFile())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            if (!child.waitFor(timeoutSeconds, TimeUnit.SECONDS)) {
                child.destroyForcibly().waitFor();
                results.fail(suite + " on " + engine + " took over " + timeoutSeconds + " s");
            } else if (child.exitValue() != 0) {
                results.fail(suite + " on " + engine + " exited with " + child.exitValue());
            }
            Files.readAllLines(output).forEach(line -> results.accept(engine, line));
        } finally {
            delete(scratch);
        }
    }

    private List<String> command(Suite suite, Engine engine, Path data) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("-Xmx" + heap);
        command.addAll(jvmFlags);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Trial.class.getName()));
        Stream.of(engine.name(), suite.name(), data.toAbsolutePath(), rows, seed, repeats, threads)
                .forEach(argument -> command.add(argument.toString()));
        command.addAll(only);
        return command;
    }

    private static void delete(Path directory) throws IOException {
        try (Stream<Path> files = Files.walk(directory)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
