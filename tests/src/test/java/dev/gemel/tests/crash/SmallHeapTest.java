package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.StoreOptions;
import dev.gemel.mergetree.Transaction;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.WriteMode;
import java.io.File;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Work that is far larger than the heap of the JVM that does it, at default settings. */
class SmallHeapTest {
    private static final int VALUE_BYTES = 1000;

    @TempDir
    Path folder;

    enum Job {
        /** Rolls back that many entries, then commits them twice over. */
        LARGE_TRANSACTIONS,
        /** Many commits with the background off, and no other process to do its work. */
        NO_BACKGROUND,
        LARGE_VALUE
    }

    /** Arguments: file, job, write mode and size. */
    static final class Main {
        private final Store store;
        private final WriteMode mode;
        private final Tree tree;

        Main(Store store, WriteMode mode) {
            this.store = store;
            this.mode = mode;
            try (Transaction tx = store.begin()) {
                tx.beginWrite(true);
                tree = tx.createTree(mode, Compression.NONE);
                tx.commit();
            }
        }

        public static void main(String[] arguments) {
            Child.tieToParent();
            Job job = Job.valueOf(arguments[1]);
            int size = Integer.parseInt(arguments[3]);
            try (Store store = Store.open(arguments[0], new StoreOptions().background(job != Job.NO_BACKGROUND))) {
                Main main = new Main(store, WriteMode.valueOf(arguments[2]));
                switch (job) {
                    case LARGE_TRANSACTIONS -> main.largeTransactions(size);
                    case NO_BACKGROUND -> main.manyCommits(size);
                    case LARGE_VALUE -> main.largeValue(size);
                }
                Content.requireSound(store);
            }
        }

        void largeTransactions(int entries) {
            write(0, entries, false);
            verify(0);
            write(0, entries, true);
            write(entries, 2 * entries, true);
            verify(2 * entries);
        }

        void manyCommits(int entries) {
            for (int from = 0; from < entries; from += 1000) {
                write(from, from + 1000, true);
            }
            verify(entries);
        }

        /** Keys rise within each of 64 ranges, which take turns. */
        private void write(int from, int to, boolean commit) {
            try (Transaction tx = store.begin()) {
                tx.beginWrite(true);
                for (int i = from; i < to; i++) {
                    long key = (long) (i % 64) << 32 | i;
                    tree.put(ByteBuffer.allocate(8).putLong(key).array(), valueOf(key, VALUE_BYTES), mode);
                }
                if (commit) {
                    tx.commit();
                }
            }
        }

        private void verify(int entries) {
            try (Transaction tx = store.begin()) {
                int count = 0;
                Cursor cursor = tree.cursor();
                for (boolean more = cursor.first(); more; more = cursor.next(), count++) {
                    assertArrayEquals(valueOf(ByteBuffer.wrap(cursor.key()).getLong(), VALUE_BYTES), cursor.value());
                }
                assertEquals(entries, count);
            }
        }

        /** Replaces the value a few times, so that merges meet it too. */
        void largeValue(int bytes) {
            byte[] key = {1};
            for (int round = 0; round < 5; round++) {
                try (Transaction tx = store.begin()) {
                    tx.beginWrite(true);
                    tree.put(key, valueOf(round, bytes), mode);
                    tx.commit();
                }
                store.checkpoint();
                try (Transaction tx = store.begin()) {
                    assertEquals(checksum(valueOf(round, bytes)), checksum(tree.get(key)));
                }
            }
        }

        private static byte[] valueOf(long seed, int length) {
            byte[] value = new byte[length];
            new SplittableRandom(seed).nextBytes(value);
            return value;
        }

        private static long checksum(byte[] bytes) {
            CRC32C crc = new CRC32C();
            crc.update(bytes);
            return crc.getValue();
        }
    }

    private File run(int heapMegabytes, Job job, WriteMode mode, int size) throws Exception {
        Path file = folder.resolve("large.db");
        try (Child child = Child.start(List.of("-Xmx" + heapMegabytes + "m"), Main.class, file, job, mode, size)) {
            assertEquals(List.of(), child.finish());
        }
        return file.toFile();
    }

    @ParameterizedTest
    @EnumSource
    @Tag("soak")
    void twoGigabyteTransactionsFillADatabasePastFourGigabytes(WriteMode mode) throws Exception {
        assertTrue(run(256, Job.LARGE_TRANSACTIONS, mode, 2_200_000).length() > 1L << 32);
    }

    @ParameterizedTest
    @EnumSource
    @Tag("soak")
    void aFiftyMegabyteValue(WriteMode mode) throws Exception {
        assertTrue(run(256, Job.LARGE_VALUE, mode, 50 << 20).length() > 50 << 20);
    }

    @ParameterizedTest
    @EnumSource
    @Tag("soak")
    void memoryStaysBoundedWithNobodyToDoTheBackgroundWork(WriteMode mode) throws Exception {
        assertTrue(run(64, Job.NO_BACKGROUND, mode, 400_000).length() > 400_000L * VALUE_BYTES);
    }
}
