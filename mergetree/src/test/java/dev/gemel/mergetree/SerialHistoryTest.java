package dev.gemel.mergetree;

import static dev.gemel.mergetree.Stores.number;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.MemoryFileSystem;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/**
 * Threads in two processes run random transactions, with background jobs running. Each also appends its number to a
 * journal with a blind upsert, which gives the order of commits. Run alone in that order, each must read what it read.
 */
class SerialHistoryTest {
    private static final int THREADS = 4;
    private static final int KEYS = 40;
    private static final int TRANSACTIONS = 500;
    private static final int ROUNDS = Boolean.getBoolean("gemel.soak") ? 60 : 1;

    private static final UpsertOperator APPEND = (value, operand) -> {
        byte[] journal = value == null ? new byte[8] : Arrays.copyOf(value, value.length + 8);
        System.arraycopy(operand, 0, journal, journal.length - 8, 8);
        return journal;
    };

    private record Done(long number, long from, Map<Long, Long> seen, long written, boolean deleted) {}

    @Test
    void concurrentAndUpgradedTransactionsAreSerializable() throws Exception {
        for (int round = 0; round < ROUNDS; round++) {
            assertEquals(0, violations(round, true), "round " + round);
        }
    }

    @Test
    void theCheckFindsReadsThatWereNotValidated() throws Exception {
        assertTrue(violations(0, false) > 0);
    }

    /** Without {@code validated}, reads come before {@code beginConcurrent}, so the commit does not know of them. */
    private static int violations(int round, boolean validated) throws Exception {
        MemoryFileSystem disk = new MemoryFileSystem();
        List<MemoryFileSystem> processes = List.of(disk, disk.anotherProcess());
        ExecutorService pool = Executors.newFixedThreadPool(THREADS);
        try (Store store = Store.open("db", options(disk))) {
            Tree data = Stores.newTree(store, WriteMode.BTREE);
            Tree journal = Stores.newTree(store, WriteMode.BLIND);
            List<Callable<List<Done>>> clients = new ArrayList<>();
            for (int i = 0; i < THREADS; i++) {
                int client = round * THREADS + i;
                clients.add(() -> run(processes.get(client % 2), client, data.id(), journal.id(), validated));
            }
            Map<Long, Done> done = new HashMap<>();
            for (Future<List<Done>> result : pool.invokeAll(clients)) {
                result.get().forEach(one -> done.put(one.number, one));
            }
            Stores.assertSound(store);
            store.begin();
            return replay(ByteBuffer.wrap(journal.get(number(0))), done);
        } finally {
            pool.shutdown();
        }
    }

    private static StoreOptions options(MemoryFileSystem files) {
        return Stores.tiny(files)
                .background(true)
                .mergeThreads(2)
                .busyTimeoutMillis(60_000)
                .upsertOperator(APPEND);
    }

    private static List<Done> run(MemoryFileSystem files, int client, long dataId, long journalId, boolean validated) {
        Random random = new Random(client);
        List<Done> done = new ArrayList<>();
        try (Store store = Store.open("db", options(files))) {
            Tree data = store.tree(dataId);
            for (long number = client; done.size() < TRANSACTIONS; number += THREADS) {
                try (Transaction transaction = store.begin()) {
                    boolean deferred = validated && random.nextBoolean();
                    if (random.nextInt(10) == 0) {
                        transaction.beginWrite(true);
                    } else if (validated && !deferred) {
                        transaction.beginConcurrent();
                    }
                    long from = random.nextInt(KEYS);
                    Done one = new Done(number, from, read(data, from), random.nextInt(KEYS), random.nextInt(3) == 0);
                    if (deferred) {
                        transaction.upgrade();
                    } else {
                        transaction.beginConcurrent();
                    }
                    WriteMode mode = random.nextBoolean() ? WriteMode.BLIND : WriteMode.BTREE;
                    if (one.deleted) {
                        data.delete(number(one.written), mode);
                    } else {
                        data.put(number(one.written), number(number), mode);
                    }
                    store.tree(journalId).upsert(number(0), number(number), WriteMode.BLIND);
                    transaction.commit();
                    done.add(one);
                } catch (StorageException e) {
                    assertEquals(StorageException.Kind.CONFLICT, e.kind(), e.getMessage());
                }
            }
        }
        return done;
    }

    private static Map<Long, Long> read(Tree data, long from) {
        Map<Long, Long> seen = new TreeMap<>();
        Cursor cursor = data.cursor();
        for (boolean more = cursor.seekCeiling(number(from), 0, 8); more && number(cursor.key()) < from + 4; ) {
            seen.put(number(cursor.key()), number(cursor.value()));
            more = cursor.next();
        }
        return seen;
    }

    private static int replay(ByteBuffer order, Map<Long, Done> done) {
        assertEquals(done.size(), order.remaining() / 8);
        TreeMap<Long, Long> state = new TreeMap<>();
        int violations = 0;
        while (order.hasRemaining()) {
            Done one = done.remove(order.getLong());
            violations += state.subMap(one.from, one.from + 4).equals(one.seen) ? 0 : 1;
            if (one.deleted) {
                state.remove(one.written);
            } else {
                state.put(one.written, one.number);
            }
        }
        return violations;
    }
}
