package dev.gemel.mergetree;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.mergetree.scan.EntryBatch;
import dev.gemel.mergetree.scan.Scannable;
import dev.gemel.mergetree.scan.Scanner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A long-lived scanner, and a tree's other range operations, each checked against a sorted map. */
final class ModelScanner {
    private final Scanner scanner;
    private final EntryBatch batch = new EntryBatch();
    private byte[] low;
    private byte[] high;
    private byte[] position;
    private boolean wantKeys;
    private boolean open;

    ModelScanner(Scanner scanner) {
        this.scanner = scanner;
    }

    static NavigableMap<byte[], byte[]> range(NavigableMap<byte[], byte[]> map, byte[] low, byte[] high) {
        if (low != null && high != null && Arrays.compareUnsigned(low, high) >= 0) {
            return Model.newTree();
        }
        NavigableMap<byte[], byte[]> tail = low == null ? map : map.tailMap(low, true);
        return high == null ? tail : tail.headMap(high, false);
    }

    /** Reads one batch, from where the last call stopped or from a new range. */
    void move(Random random, NavigableMap<byte[], byte[]> map, Supplier<byte[]> keys) {
        if (!open || random.nextInt(20) == 0) {
            if (random.nextInt(4) == 0) {
                scanner.close();
            }
            open(bound(random, keys), bound(random, keys), random.nextBoolean());
        }
        open = next(random, map);
    }

    private void open(byte[] from, byte[] to, boolean withKeys) {
        low = from;
        high = to;
        wantKeys = withKeys;
        position = null;
        scanner.open(low, high, wantKeys);
    }

    private boolean next(Random random, NavigableMap<byte[], byte[]> whole) {
        NavigableMap<byte[], byte[]> map = range(whole, low, high);
        int most = 1 + random.nextInt(random.nextBoolean() ? 8 : 1500);
        boolean found = scanner.next(batch, most);
        assertEquals((position == null ? map.firstEntry() : map.higherEntry(position)) != null, found);
        assertEquals(found, batch.count > 0);
        assertTrue(batch.count <= most);
        for (int i = 0; i < batch.count; i++) {
            Map.Entry<byte[], byte[]> entry = position == null ? map.firstEntry() : map.higherEntry(position);
            position = entry.getKey();
            if (wantKeys) {
                assertArrayEquals(position, slice(batch.keyStarts[i], batch.keyEnds[i]));
            }
            assertValue(random, entry.getValue(), i);
        }
        return found;
    }

    private void assertValue(Random random, byte[] value, int entry) {
        byte[] present = slice(batch.valueStarts[entry], batch.valueEnds[entry]);
        assertEquals(value.length, batch.valueLength(entry));
        assertArrayEquals(batch.hasPartialValues ? Arrays.copyOf(value, present.length) : value, present);
        int from = random.nextInt(value.length + 1);
        byte[] part = new byte[random.nextInt(value.length - from + 1)];
        batch.readValue(entry, from, part, 0, part.length);
        assertArrayEquals(Arrays.copyOfRange(value, from, from + part.length), part);
    }

    private byte[] slice(int from, int to) {
        assertTrue(to + 8 <= batch.bytes.length);
        return Arrays.copyOfRange(batch.bytes, from, to);
    }

    /** Counts a random range, cuts it, and has forks read the parts while this thread reads too. */
    static void checkRange(Random random, Tree tree, NavigableMap<byte[], byte[]> map, Supplier<byte[]> keys) {
        Scannable scannable = (Scannable) tree;
        byte[] low = bound(random, keys);
        byte[] high = bound(random, keys);
        NavigableMap<byte[], byte[]> range = range(map, low, high);
        int size = range.size();
        assertEquals(size, scannable.count(low, high));
        assertTrue(scannable.estimateCount(low, high) >= (range.isEmpty() ? 0 : 1));

        int parts = 1 + random.nextInt(12);
        List<byte[]> cuts = new ArrayList<>(scannable.splitKeys(low, high, parts));
        assertTrue(cuts.size() < parts);
        cuts.add(0, low);
        cuts.add(high);
        for (int i = 1; cuts.size() > 2 && i < cuts.size(); i++) {
            assertTrue(cuts.get(i - 1) == null
                    || cuts.get(i) == null
                    || Arrays.compareUnsigned(cuts.get(i - 1), cuts.get(i)) < 0);
        }
        List<CompletableFuture<Void>> forks = new ArrayList<>();
        for (int thread = 0; thread < 2; thread++) {
            ModelScanner fork = new ModelScanner(scannable.forkScanner(low, high));
            Random own = new Random(random.nextLong());
            int first = thread;
            Cursor cursor = scannable.forkCursor();
            List<byte[]> targets =
                    Stream.generate(keys).limit(cursor == null ? 0 : 30).toList();
            forks.add(CompletableFuture.runAsync(
                    () -> {
                        for (int i = first; i + 1 < cuts.size(); i += 2) {
                            fork.readAll(own, map, cuts.get(i), cuts.get(i + 1));
                        }
                        assertEquals(size, fork.scanner.count(low, high));
                        ModelReader reader = new ModelReader(cursor);
                        targets.forEach(key -> reader.move(own, map, key));
                        fork.scanner.close();
                    },
                    task -> new Thread(task).start()));
        }
        try {
            new ModelScanner(scannable.scanner()).readAll(random, map, low, high);
        } finally {
            CompletableFuture.allOf(forks.toArray(new CompletableFuture<?>[0])).join();
        }
    }

    void readAll(Random random, NavigableMap<byte[], byte[]> map, byte[] from, byte[] to) {
        open(from, to, random.nextBoolean());
        do {
            open = next(random, map);
        } while (open);
    }

    private static byte[] bound(Random random, Supplier<byte[]> keys) {
        return random.nextBoolean() ? null : keys.get();
    }
}
