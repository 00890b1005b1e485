package dev.gemel.tests.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The benchmark works, and notices a wrong answer or a failed trial. No time is asserted. */
class BenchmarkTest {
    /** The build takes RocksDB's native library for this platform only. */
    private static final boolean HAS_ROCKSDB = System.getProperty("os.name").equals("Linux")
            && System.getProperty("os.arch").equals("amd64");

    private static final Focus ONCE = new Focus(List.of(), 1, 0);

    @TempDir
    Path folder;

    private final Results results = new Results();
    private final StringWriter output = new StringWriter();

    @ParameterizedTest
    @EnumSource(names = {"TABLE", "INGEST", "KV", "MODES", "TRANSACTIONS", "CHORES", "COMMIT", "SCAN", "SEARCH"})
    void enginesGiveTheSameAnswers(Suite suite) throws Exception {
        for (Engine engine : Engine.values()) {
            if (suite.runsOn(engine) && (engine != Engine.ROCKSDB || HAS_ROCKSDB)) {
                Path own = Files.createDirectory(folder.resolve(engine.toString()));
                suite.run(new Trial(engine, own, new Data(2500, 1), ONCE, line -> results.accept(engine, line)));
            }
        }
        assertEquals(List.of(), results.problems());
        assertTrue(results.ratio(results.names().get(0)) > 0);
    }

    @Test
    void otherDataGivesOtherAnswers() throws Exception {
        for (int seed = 1; seed <= 2; seed++) {
            Path own = Files.createDirectory(folder.resolve("seed" + seed));
            Suite.INGEST.run(new Trial(
                    Engine.GEMEL, own, new Data(2000, seed), ONCE, line -> results.accept(Engine.GEMEL, line)));
        }
        assertEquals(2, results.problems().size());
        assertTrue(results.problems().get(0).startsWith("answers differ in index-range:"));
    }

    @Test
    void theRatioIsOfMediansAndAgainstTheBestPeer() {
        for (int cost : new int[] {900, 10, 20}) {
            results.accept(Engine.GEMEL, "figure\tget.ns\t" + cost);
        }
        results.accept(Engine.GEMEL_BTREE, "figure\tget.ns\t1");
        results.accept(Engine.SQLITE, "figure\tget.ns\t100");
        results.accept(Engine.H2, "figure\tget.ns\t50");
        results.accept(Engine.GEMEL, "figure\talone.ns\t5");
        assertEquals(2.5, results.ratio("get.ns"));
        assertEquals(Double.NaN, results.ratio("alone.ns"));
        assertTrue(Chart.of(results).contains(">2.50<"));
        assertFalse(Chart.of(results).contains("alone"));
    }

    @Test
    void aComparisonGivesTheMeanAndTheExtremes() {
        results.accept(Engine.GEMEL, "figure\tscan-sum.ns\t10");
        results.accept(Engine.SQLITE, "figure\tscan-sum.ns\t80");
        results.accept(Engine.GEMEL, "figure\tscan-top.ns\t30");
        results.accept(Engine.SQLITE, "figure\tscan-top.ns\t60");
        assertEquals(
                "scan, sqlite / gemel: geometric mean 4.00, lowest 2.00 (scan-top), highest 8.00 (scan-sum)\n",
                results.comparison(Suite.SCAN, Engine.SQLITE, Engine.GEMEL));
        assertEquals("", results.comparison(Suite.SCAN, Engine.GEMEL, Engine.DUCKDB));
    }

    @Test
    void noRowIsPickedTwiceForAChange() {
        assertEquals(
                2500,
                IntStream.range(0, 2500)
                        .map(new Data(2500, 1)::pickOnce)
                        .distinct()
                        .count());
    }

    @Test
    void theCommandPrintsATableAndDrawsAChart() throws Exception {
        Path chart = folder.resolve("chart.svg");
        assertEquals(0, run("--suites=open", "--engines=gemel,sqlite", "--runs=1", "--chart=" + chart));
        assertTrue(output.toString().contains("| cold-start.ms "), output::toString);
        assertEquals(
                "svg",
                DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(chart.toFile())
                        .getDocumentElement()
                        .getTagName());
    }

    @Test
    void aFailedTrialFailsTheRunAndDrawsNothing() {
        Path chart = folder.resolve("chart.svg");
        assertEquals(1, run("--suites=open", "--engines=gemel", "--runs=1", "--heap=1k", "--chart=" + chart));
        assertTrue(output.toString().contains("FAILED: open on gemel exited with 1"), output::toString);
        assertFalse(Files.exists(chart));
    }

    @ParameterizedTest
    @CsvSource({
        "--rows=5, --rows must be from",
        "--runs=0, --runs must be at least 1",
        "--only=scan-nothing, scan-sum",
        "--engines=oracle, gemel-btree",
        "--chart=missing/chart.svg, --chart must name a file",
        "--engines=rocksdb --suites=tpch, none of the suites"
    })
    void aBadOptionIsRefusedBeforeAnythingRuns(String options, String message) {
        assertEquals(2, run(options.split(" ", -1)));
        assertTrue(output.toString().contains(message), output::toString);
        assertFalse(output.toString().contains("run 1 of"));
    }

    private int run(String... arguments) {
        PrintWriter writer = new PrintWriter(output, true);
        return Benchmark.commandLine().setOut(writer).setErr(writer).execute(arguments);
    }
}
