package dev.gemel.pager.txn;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.IoMode;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.MemoryFileSystem;
import dev.gemel.pager.page.Extent;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** Random histories of two writing processes and a read-only one, checked against maps. */
class PagerModelTest {
    private static final int PAGE = 512;

    private record Run(Extent extent, long seed) {}

    /** Pages and extents hold bytes that follow from a seed. */
    private record State(TreeMap<Integer, Long> pages, List<Run> runs, ByteArrayOutputStream stream) {
        State copy() {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            bytes.writeBytes(stream.toByteArray());
            return new State(new TreeMap<>(pages), new ArrayList<>(runs), bytes);
        }
    }

    private record Reader(Pager pager, State state) {}

    private final Set<Integer> logStates = new TreeSet<>();
    private final List<Reader> readers = new ArrayList<>();
    private final List<Pager> writers = new ArrayList<>();
    private Random random;
    private MemoryFileSystem disk;
    private MemoryFileSystem[] processes;
    private State committed;
    private int reusedExtents;
    private int shrinks;

    @Test
    void historiesMatchTheModel() {
        long first = Long.getLong("seed", 1);
        for (long seed = first; seed < first + (Boolean.getBoolean("gemel.soak") ? 300 : 6); seed++) {
            System.out.println("PagerModelTest seed " + seed);
            run(seed);
        }
        assertEquals(Set.of(1, 2, 3, 4, 5), logStates);
        assertTrue(reusedExtents > 0 && shrinks > 0, reusedExtents + " extents reused, " + shrinks + " shrinks");
    }

    private void run(long seed) {
        random = new Random(seed);
        disk = new MemoryFileSystem();
        processes = new MemoryFileSystem[] {disk, disk.anotherProcess(), disk.anotherProcess()};
        committed = new State(new TreeMap<>(), new ArrayList<>(), new ByteArrayOutputStream());
        openWriters();
        for (int step = 0; step < 700; step++) {
            Pager pager = writers.get(random.nextInt(2));
            int choice = random.nextInt(100);
            if (choice < 55) {
                write(pager);
            } else if (choice < 72) {
                long before = size("db");
                pager.checkpoint();
                shrinks += size("db") < before ? 1 : 0;
            } else if (choice < 80 && readers.size() < 3) {
                beginReader();
            } else if (choice < 95 && !readers.isEmpty()) {
                endReader();
            } else if (choice == 98) {
                recoverCopy();
            } else if (choice == 99) {
                reopen();
            }
            logStates.add(writers.get(0).logStatus().state());
        }
        closeAll();
    }

    private void write(Pager pager) {
        try (Transaction tx = pager.transaction()) {
            tx.begin();
            tx.beginWrite(0, true);
            State state = committed.copy();
            List<State> savepoints = new ArrayList<>();
            for (int i = random.nextInt(random.nextInt(8) == 0 ? 120 : 6); i >= 0; i--) {
                int choice = random.nextInt(20);
                int level = savepoints.isEmpty() ? -1 : random.nextInt(savepoints.size());
                if (choice == 0) {
                    assertEquals(savepoints.size(), tx.savepoint());
                    savepoints.add(state.copy());
                } else if (choice == 1 && level >= 0) {
                    tx.rollbackTo(level);
                    savepoints.subList(level + 1, savepoints.size()).clear();
                    state = savepoints.get(level).copy();
                } else if (choice == 2 && level >= 0) {
                    tx.releaseSavepoint(level);
                    savepoints.subList(level, savepoints.size()).clear();
                } else {
                    change(pager, state);
                }
                tx.release();
            }
            if (random.nextInt(10) == 0) {
                verifyPages(pager, state);
                tx.rollback();
            } else {
                addLogical(tx, state);
                tx.commit(null);
                committed = state;
            }
            if (random.nextInt(5) == 0) {
                verify(pager, committed);
            }
        }
    }

    private void change(Pager pager, State state) {
        Transaction tx = pager.transaction();
        int choice = random.nextInt(20);
        List<Integer> pages = new ArrayList<>(state.pages.keySet());
        if (choice == 0 && state.runs.size() < 6) {
            int before = tx.pageCount();
            Extent extent = tx.allocateExtent(1 + random.nextInt(random.nextInt(8) == 0 ? 250 : 4));
            reusedExtents += tx.pageCount() == before ? 1 : 0;
            extent = tx.shrinkExtent(extent, 1 + random.nextInt(extent.pageCount()));
            Run run = new Run(extent, random.nextLong());
            pager.extents()
                    .write(extent, 0, content(run.seed, extent.pageCount() * PAGE), 0, extent.pageCount() * PAGE);
            state.runs.add(run);
        } else if (choice == 1 && !state.runs.isEmpty()) {
            tx.freeExtent(state.runs.remove(random.nextInt(state.runs.size())).extent);
        } else if (choice < 6 && !pages.isEmpty()) {
            int page = pages.get(random.nextInt(pages.size()));
            tx.free(page);
            state.pages.remove(page);
        } else {
            boolean fresh = pages.isEmpty() || (choice < 12 && pages.size() < 60);
            int page = fresh ? tx.allocate() : pages.get(random.nextInt(pages.size()));
            assertFalse(fresh && state.pages.containsKey(page));
            state.pages.put(page, random.nextLong());
            System.arraycopy(content(state.pages.get(page), tx.usableBytes()), 0, tx.write(page), 0, tx.usableBytes());
        }
    }

    private void addLogical(Transaction tx, State state) {
        if (random.nextInt(4) == 0) {
            tx.releaseLogicalBefore(tx.position());
            state.stream.reset();
        }
        for (int i = random.nextInt(8); i < 2; i++) {
            byte[] bytes = content(random.nextLong(), random.nextInt(3 * PAGE));
            tx.appendLogical(bytes, 0, bytes.length);
            state.stream.writeBytes(bytes);
        }
    }

    private void beginReader() {
        int process = random.nextInt(3);
        Pager pager = open(processes[process], process == 2, Attachment.NONE);
        pager.transaction().begin();
        readers.add(new Reader(pager, committed));
    }

    private void endReader() {
        Reader reader = readers.remove(0);
        verify(reader.pager, reader.state);
        reader.pager.close();
    }

    /** What a killed process leaves, read first by a read-only client and then recovered. */
    private void recoverCopy() {
        MemoryFileSystem copy = new MemoryFileSystem();
        for (String name : List.of("db", "db-wal")) {
            byte[] bytes = new byte[(int) size(name)];
            disk.open(name, false, IoMode.PREAD).read(0, bytes, 0, bytes.length);
            copy.open(name, true, IoMode.PREAD).write(0, bytes, 0, bytes.length);
        }
        for (boolean readOnly : new boolean[] {true, false}) {
            try (Pager pager = open(copy, readOnly, Attachment.NONE)) {
                assertEquals(!readOnly, copy.exists("db-shm"));
                pager.transaction().begin();
                verify(pager, committed);
            }
        }
    }

    private void reopen() {
        closeAll();
        assertFalse(disk.exists("db-wal") || disk.exists("db-shm"));
        committed = new State(committed.pages, committed.runs, new ByteArrayOutputStream());
        if (random.nextBoolean()) {
            Pager halted = open(processes[2], true, Attachment.NONE);
            halted.transaction().begin();
            readers.add(new Reader(halted, committed));
        }
        openWriters();
    }

    private void openWriters() {
        for (int i = 0; i < 2; i++) {
            writers.add(open(processes[i], false, PagerModelTest::releasingAllOnClose));
        }
    }

    private static Attachment releasingAllOnClose(Pager own) {
        return new Attachment() {
            @Override
            public void flushAll() {
                try (Transaction tx = own.transaction()) {
                    tx.begin();
                    tx.beginWrite(0, true);
                    tx.releaseLogicalBefore(tx.position());
                    tx.commitMaintenance(null);
                }
            }
        };
    }

    private void closeAll() {
        while (!readers.isEmpty()) {
            endReader();
        }
        writers.forEach(Pager::close);
        writers.clear();
    }

    private Pager open(MemoryFileSystem files, boolean readOnly, Attachment.Factory attachment) {
        PagerOptions options = new PagerOptions()
                .files(files)
                .readOnly(readOnly)
                .geometry(PAGE, 4)
                .checkpointFrames(8)
                .background(false);
        Pager pager = Pager.open("db", options, attachment);
        pager.setCacheBytes(random.nextBoolean() ? 0 : 100 * PAGE);
        return pager;
    }

    private static void verify(Pager pager, State state) {
        verifyPages(pager, state);
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        pager.transaction().replay(pager.transaction().logicalStart(), new LogicalReader() {
            @Override
            public void logical(long position, byte[] bytes, int offset, int length) {
                stream.write(bytes, offset, length);
            }

            @Override
            public void schedule(long position, byte[] bytes, int offset, int length) {
                throw new AssertionError("none was written");
            }
        });
        assertArrayEquals(state.stream.toByteArray(), stream.toByteArray());
    }

    private static void verifyPages(Pager pager, State state) {
        Transaction tx = pager.transaction();
        BitSet used = new BitSet();
        for (Map.Entry<Integer, Long> page : state.pages.entrySet()) {
            byte[] bytes = page.getKey() % 2 == 0 ? tx.read(page.getKey()) : tx.read(page.getKey(), new byte[PAGE]);
            assertArrayEquals(content(page.getValue(), tx.usableBytes()), Arrays.copyOf(bytes, tx.usableBytes()));
            used.set(page.getKey());
        }
        for (Run run : state.runs) {
            byte[] bytes = new byte[run.extent.pageCount() * PAGE];
            pager.extents().read(run.extent, 0, bytes, 0, bytes.length);
            assertArrayEquals(content(run.seed, bytes.length), bytes);
            for (int i = 0; i < run.extent.pageCount(); i++) {
                assertFalse(used.get(tx.pageOf(run.extent, i)));
                used.set(tx.pageOf(run.extent, i));
            }
        }
        List<String> problems = new ArrayList<>();
        tx.checkSpace(used, problems::add);
        assertEquals(List.of(), problems);
    }

    private long size(String name) {
        try (DataFile file = disk.open(name, false, IoMode.PREAD)) {
            return file.size();
        }
    }

    private static byte[] content(long seed, int length) {
        byte[] bytes = new byte[length];
        new Random(seed).nextBytes(bytes);
        return bytes;
    }
}
