package dev.gemel.mergetree;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gemel.mergetree.auto.Adaptive;
import dev.gemel.mergetree.auto.Choice;
import dev.gemel.mergetree.scan.Scannable;
import dev.gemel.pager.io.MemoryFileSystem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;

/** One random history of writes, savepoints, versions, jobs and reopenings by two processes, checked against a model. */
final class History {
    private final Random random;
    private final Set<String> reached;
    private final boolean withVersions;
    private final int keyCount;
    private final boolean automatic;
    private final int blindPercent;
    private final int stepPercent;
    private final MemoryFileSystem disk = new MemoryFileSystem();
    private final Store[] stores = new Store[2];
    private final Map<Long, ModelReader> readers = new HashMap<>();
    private final Map<Long, ModelScanner> scanners = new HashMap<>();
    private Store store;
    private Model committed = new Model();
    private Model model;
    private int names;
    private long risingKey;

    /** A third connection that holds an old snapshot, and what that had. */
    private Store old;

    private Model oldModel;

    History(long seed, Set<String> reached) {
        this.random = new Random(seed * 0x9E3779B97F4A7C15L);
        this.reached = reached;
        withVersions = seed % 3 == 0;
        automatic = seed % 4 == 1;
        keyCount = new int[] {30, 300, 1500}[random.nextInt(3)];
        blindPercent = new int[] {30, 80, 100}[random.nextInt(3)];
        stepPercent = new int[] {0, 40, 80}[random.nextInt(3)];
    }

    void run(int transactions) {
        open();
        for (int i = 0; i < transactions; i++) {
            if (random.nextInt(4) == 0) {
                use(stores[random.nextInt(2)]);
            }
            transaction();
            between();
        }
        close();
        open();
        verify(store);
        close();
    }

    private void open() {
        stores[0] = Store.open("db", Stores.tiny(disk).mergeThreads(1 + random.nextInt(3)));
        stores[1] = Store.open("db", Stores.tiny(disk.anotherProcess()));
        old = Store.open("db", Stores.tiny(disk));
        stores[1].setCacheBytes(8192);
        use(stores[0]);
    }

    private void use(Store next) {
        store = next;
        readers.clear();
        scanners.clear();
    }

    private void close() {
        old.close();
        oldModel = null;
        stores[0].close();
        stores[1].close();
    }

    private void verify(Store which) {
        try (Transaction transaction = which.begin()) {
            committed.assertAll(transaction);
        }
    }

    private void between() {
        while (random.nextInt(100) < stepPercent) {
            stores[random.nextInt(2)].step(random.nextInt(10) == 0);
        }
        switch (random.nextInt(60)) {
            case 0, 1 -> verify(stores[random.nextInt(2)]);
            case 2, 3, 4, 5 -> moveOldReader();
            case 6 -> store.checkpoint();
            case 7 -> {
                close();
                open();
            }
            case 8 -> store.vacuum();
            case 9 -> backup();
            default -> noteShape();
        }
    }

    private void moveOldReader() {
        if (oldModel != null) {
            oldModel.assertAll(old.transaction());
            old.transaction().close();
            oldModel = null;
        } else {
            old.begin();
            oldModel = committed;
        }
    }

    private void backup() {
        store.backup("copy");
        try (Store copy = Store.open("copy", Stores.tiny(disk))) {
            verify(copy);
        }
        disk.delete("copy");
    }

    private void noteShape() {
        try (Transaction transaction = store.begin()) {
            for (Tree tree : transaction.trees()) {
                TreeStatus status = tree.status();
                reach("flush", status.flushedBytes() > 0);
                reach("merge", status.mergedBytes() > 0);
                reach("many levels", status.levels() > 8);
                reach("turned blind", ((Adaptive) tree).choice() == Choice.SCATTERED_WRITES);
                reach("turned back", ((Adaptive) tree).choice() == Choice.FREQUENT_READS);
                reach("fold", status.flushedBytes() > 0 && status.levels() == 0 && status.btreePages() > 1);
                Map<Long, Integer> ages = new HashMap<>();
                for (SegmentStatus segment : tree.segments()) {
                    reach(
                            "unfinished merge",
                            ages.computeIfAbsent(segment.level(), l -> segment.age()) != segment.age());
                }
            }
        }
    }

    private void reach(String what, boolean happened) {
        if (happened) {
            reached.add(what);
        }
    }

    private void transaction() {
        try (Transaction transaction = store.begin()) {
            do {
                model = committed.copy();
                boolean concurrent = random.nextInt(5) == 0;
                if (concurrent) {
                    transaction.beginConcurrent();
                } else {
                    transaction.upgrade();
                }
                List<Model> savepoints = new ArrayList<>();
                for (int i = random.nextInt(random.nextInt(8) == 0 ? 400 : 40); i >= 0; i--) {
                    operation(transaction, savepoints);
                }
                reach("early lock", concurrent && !transaction.isConcurrent() && !savepoints.isEmpty());
                if (random.nextInt(8) == 0) {
                    transaction.rollback();
                } else {
                    transaction.commit();
                    model.commit();
                    committed = model;
                }
                model = committed;
                forgetMissingTrees();
                read(anyTree());
            } while (random.nextInt(3) == 0);
        }
    }

    private void operation(Transaction transaction, List<Model> savepoints) {
        int choice = random.nextInt(1000);
        if (choice < 650) {
            Tree tree = store.tree(anyTree());
            write(automatic && random.nextInt(20) > 0 ? ((Adaptive) tree).automatic() : tree);
        } else if (choice < 960) {
            read(anyTree());
        } else if (choice < 975) {
            assertEquals(savepoints.size(), transaction.savepoint());
            savepoints.add(model.copy());
        } else if (choice < 990 && !savepoints.isEmpty()) {
            int level = random.nextInt(savepoints.size());
            if (random.nextBoolean()) {
                transaction.rollbackTo(level);
                model = savepoints.get(level++).copy();
                forgetMissingTrees();
            } else {
                transaction.releaseSavepoint(level);
            }
            savepoints.subList(level, savepoints.size()).clear();
        } else if (choice >= 995 && withVersions) {
            version(transaction);
        } else if (choice >= 992) {
            define(transaction);
        }
    }

    private void write(Tree tree) {
        NavigableMap<byte[], byte[]> map = model.trees.get(tree.id());
        WriteMode mode = random.nextInt(100) < blindPercent ? WriteMode.BLIND : WriteMode.BTREE;
        byte[] key = tree.id() % 4 == 0 && random.nextInt(50) > 0 ? Stores.number(risingKey++) : key();
        byte[] value = new byte[random.nextInt(random.nextInt(60) == 0 ? 3000 : 30)];
        random.nextBytes(value);
        TreeStatus before = random.nextInt(10) == 0 ? tree.status() : null;
        switch (random.nextInt(12)) {
            case 0, 1, 2 -> {
                tree.delete(key, mode);
                map.remove(key);
            }
            case 3, 4 -> {
                for (int i = random.nextInt(20) == 0 ? 25 : 1; i > 0; i--) {
                    tree.upsert(key, value, mode);
                    map.put(key, Stores.MIX.apply(map.get(key), value));
                }
                assertArrayEquals(map.get(key), random.nextBoolean() ? tree.get(key) : map.get(key));
            }
            case 5 ->
                assertEquals(
                        map.putIfAbsent(key, value) == null,
                        tree.putIfAbsent(key, 0, key.length, value, 0, value.length, mode));
            case 6 ->
                assertEquals(map.computeIfPresent(key, (k, v) -> join(v, value)) != null, tree.append(key, value));
            default -> {
                tree.put(key, value, mode);
                map.put(key, value);
            }
        }
        if (before != null && !withVersions && !store.transaction().isConcurrent()) {
            TreeStatus after = tree.status();
            reach("diversion", !automatic && mode == WriteMode.BTREE && after.memoryBytes() > before.memoryBytes());
            reach("spill", after.flushedBytes() > before.flushedBytes());
        }
        if (random.nextInt(150) == 0) {
            deleteRun(tree, map, key);
        }
    }

    private static void deleteRun(Tree tree, NavigableMap<byte[], byte[]> map, byte[] from) {
        Cursor cursor = tree.cursor();
        boolean more = cursor.seekCeiling(from, 0, from.length);
        for (int i = 0; more && i < 60; i++, more = cursor.next()) {
            assertArrayEquals(map.ceilingKey(from), cursor.key());
            map.remove(cursor.key());
            tree.delete(cursor.keyArray(), cursor.keyOffset(), cursor.keyLength(), WriteMode.BLIND);
        }
    }

    private static byte[] join(byte[] first, byte[] second) {
        byte[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }

    private void read(long id) {
        ModelReader reader = readers.computeIfAbsent(
                id, unused -> new ModelReader(store.tree(id).cursor()));
        for (int i = random.nextInt(6); i >= 0; i--) {
            reader.move(random, model.trees.get(id), key());
        }
        if (random.nextInt(4) == 0) {
            scanners.computeIfAbsent(id, unused -> new ModelScanner(((Scannable) store.tree(id)).scanner()))
                    .move(random, model.trees.get(id), this::key);
        }
        if (random.nextInt(60) == 0) {
            ModelScanner.checkRange(random, store.tree(id), model.trees.get(id), this::key);
        }
    }

    private void define(Transaction transaction) {
        long id = anyTree();
        Tree tree = store.tree(id);
        WriteMode mode = random.nextInt(3) == 0 ? WriteMode.BTREE : WriteMode.BLIND;
        Compression compression = random.nextBoolean() ? Compression.NONE : Compression.LZ4;
        switch (model.trees.size() < 3 ? 0 : random.nextInt(10)) {
            case 0, 1 -> {
                Tree created = transaction.createTree(mode, compression);
                NavigableMap<byte[], byte[]> content =
                        random.nextBoolean() ? new TreeMap<>(model.trees.get(id)) : Model.newTree();
                Tree.Loader loader = created.loader();
                content.forEach((key, value) -> loader.add(key, 0, key.length, value, 0, value.length));
                loader.finish();
                model.trees.put(created.id(), content);
            }
            case 2, 3, 4 -> {
                if (id != Store.FIRST_TREE) {
                    tree.drop();
                    model.trees.remove(id);
                    forgetMissingTrees();
                }
            }
            case 5 -> {
                tree.clear();
                model.trees.get(id).clear();
            }
            case 6 -> tree.fold();
            case 7 -> tree.declare(mode, compression);
            case 8 -> assertEquals(model.trees.get(id).size(), tree.count());
            default -> {
                model.property = random.nextLong();
                transaction.setProperty(3, model.property);
            }
        }
    }

    private void version(Transaction transaction) {
        List<String> kept = List.copyOf(model.versions.keySet());
        int choice = kept.isEmpty() ? 0 : random.nextInt(kept.size() > 3 ? 9 : 6);
        if (choice < 3) {
            String name = "v" + names++;
            transaction.createVersion(name);
            model.versions.put(name, null);
            return;
        }
        int index = random.nextInt(kept.size());
        Model state = model.versions.get(kept.get(index));
        if (choice == 3) {
            transaction.restoreVersion(kept.get(index));
            kept.subList(index + 1, kept.size()).forEach(model.versions::remove);
            if (state != null) {
                model.setContent(state);
                forgetMissingTrees();
                reach("restore", true);
            }
        } else {
            transaction.dropVersion(kept.get(index));
            model.versions.remove(kept.get(index));
        }
    }

    private void forgetMissingTrees() {
        readers.keySet().retainAll(model.trees.keySet());
        scanners.keySet().retainAll(model.trees.keySet());
    }

    private long anyTree() {
        return List.copyOf(model.trees.keySet()).get(random.nextInt(model.trees.size()));
    }

    /** Short and long keys, the empty one, keys that are prefixes of others, and long shared prefixes. */
    private byte[] key() {
        int number = random.nextInt(keyCount);
        int prefix = new int[] {0, 0, 0, 5, 6, 14, 70}[number % 7];
        byte[] key = new byte[number == 0 ? 0 : prefix + 2 + number % 3];
        Arrays.fill(key, 0, prefix, (byte) (number % 2 == 0 ? 0 : 0xFF));
        if (number > 0) {
            key[prefix] = (byte) (number / 3 * 37);
            key[prefix + 1] = (byte) (number / 768);
        }
        return key;
    }
}
