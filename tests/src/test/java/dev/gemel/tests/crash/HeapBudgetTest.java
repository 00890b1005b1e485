package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gemel.tests.crash.HeapJobs.Job;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Many databases, readers or keys on one small heap, through JDBC at default settings. */
class HeapBudgetTest {
    @TempDir
    Path folder;

    private void run(List<String> flags, Job job, int count, int kilobytes) throws Exception {
        try (Child child = Child.start(flags, HeapJobs.class, folder, job, count, kilobytes)) {
            assertEquals(List.of("done"), child.finish());
        }
    }

    private static List<String> heap(int megabytes) {
        return List.of("-Xmx" + megabytes + "m", "-XX:+ExitOnOutOfMemoryError");
    }

    /** Each writes more than the heap in all. */
    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"POINT_READS", "LARGE_LOG"})
    void onATinyHeap(Job job) throws Exception {
        run(List.of("-Xmx32m", "-XX:+ExitOnOutOfMemoryError", "-XX:TieredStopAtLevel=1"), job, 32, 1200);
    }

    @Test
    void moreInTheLogThanFitsTheHeap() throws Exception {
        try (Connection large = new HeapJobs(folder, 1, 24 << 10).leaveInTheLog()) {
            run(
                    List.of("-Xmx24m", "-XX:+ExitOnOutOfMemoryError", "-XX:TieredStopAtLevel=1"),
                    Job.LARGE_LOG,
                    1,
                    24 << 10);
        }
    }

    @Test
    void filtersAndIndexesThatOutgrowTheBudget() throws Exception {
        run(List.of("-Xmx32m", "-XX:+ExitOnOutOfMemoryError", "-Dgemel.memory=1m"), Job.POINT_READS, 1_000_000, 0);
    }

    @ParameterizedTest
    @EnumSource(names = {"DATABASES", "DATABASES_WITHOUT_BACKGROUND"})
    @Tag("soak")
    void twoHundredOpenDatabases(Job job) throws Exception {
        run(heap(256), job, 200, 5 << 10);
    }

    @ParameterizedTest
    @EnumSource(names = {"STAGGERED_READERS", "NEW_QUERIES"})
    @Tag("soak")
    void aHundredRoundsOfEightMegabytes(Job job) throws Exception {
        run(heap(256), job, 100, 8 << 10);
    }

    @Test
    @Tag("soak")
    void pointReadsOverSixtyMillionKeys() throws Exception {
        run(heap(64), Job.POINT_READS, 60_000_000, 0);
    }
}
