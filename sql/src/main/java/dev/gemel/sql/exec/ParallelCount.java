package dev.gemel.sql.exec;

import dev.gemel.mergetree.scan.Scannable;
import dev.gemel.mergetree.scan.Scanner;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.table.KeyRange;
import java.util.ArrayList;
import java.util.List;

/** Counts the entries of key ranges, whole pages at a time, and on several threads if they are many. */
final class ParallelCount implements Morsels.Worker<KeyRange, long[]> {
    private static final long ENTRIES_PER_MORSEL = 1 << 15;
    private static final int MAX_MORSELS = 256;

    private final Execution execution;
    private final Scanner scanner;

    private ParallelCount(Execution execution, Scanner scanner) {
        this.execution = execution;
        this.scanner = scanner;
    }

    static long of(Scannable tree, List<KeyRange> ranges, Execution execution) {
        long total = 0;
        for (KeyRange range : ranges) {
            long parts = Math.min(MAX_MORSELS, tree.estimateCount(range.low(), range.high()) / ENTRIES_PER_MORSEL);
            total += parts < 2 ? tree.count(range.low(), range.high()) : inParts(tree, range, (int) parts, execution);
        }
        return total;
    }

    private static long inParts(Scannable tree, KeyRange range, int parts, Execution execution) {
        List<ParallelCount> workers = new ArrayList<>(List.of(new ParallelCount(execution, tree.scanner())));
        for (int i = 1; i < Math.min(parts, execution.context().threads()); i++) {
            Scanner fork = tree.forkScanner(range.low(), range.high());
            if (fork != null) {
                workers.add(new ParallelCount(execution.newWorker(), fork));
            }
        }
        long total = 0;
        for (long[] part : new Morsels<>(Morsels.split(tree, range, parts), workers).run(new long[1])) {
            total += part[0];
        }
        return total;
    }

    @Override
    public Execution execution() {
        return execution;
    }

    @Override
    public long[] startPart() {
        return new long[1];
    }

    @Override
    public void process(KeyRange morsel, long[] part) {
        execution.checkCancelled();
        part[0] += scanner.count(morsel.low(), morsel.high());
    }
}
