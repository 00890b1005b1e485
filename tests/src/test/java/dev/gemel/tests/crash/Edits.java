package dev.gemel.tests.crash;

import static dev.gemel.tests.crash.Content.bytes;
import static dev.gemel.tests.crash.Content.text;

import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.Transaction;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.UpsertOperator;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.mergetree.auto.Adaptive;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** The random changes of one write transaction, made to a store and to its model alike. */
final class Edits {
    /** Appends, so that an operand that is applied twice or not at all shows. */
    static final UpsertOperator APPEND = (value, operand) -> bytes((value == null ? "" : text(value)) + text(operand));

    private static final int KEYS = 150;
    private static final int MAX_TREES = 4;

    private final Store store;
    private final Transaction tx;
    private final Random random;
    private final Content content;

    Edits(Store store, Random random, Content content) {
        this.store = store;
        this.tx = store.transaction();
        this.random = random;
        this.content = content;
    }

    /** Some transactions outgrow the cache and the in-memory tree. */
    void apply() {
        int choice = random.nextInt(40);
        if (content.trees().size() < 3 || choice < 3) {
            changeTrees();
        } else if (choice == 3 && !content.versions().isEmpty()) {
            restoreVersion();
        } else if (choice < 12 && !content.versions().isEmpty()) {
            String name = any(content.versions().keySet());
            tx.dropVersion(name);
            content.versions().remove(name);
        }
        writeEntries(1 + random.nextInt(random.nextInt(8) == 0 ? 120 : 12), content.trees());
        if (random.nextInt(8) == 0) {
            int level = tx.savepoint();
            writeEntries(random.nextInt(60), Content.copy(content.trees()));
            tx.rollbackTo(level);
            tx.releaseSavepoint(level);
        }
        tx.setProperty(0, content.number());
        if (choice == 39) {
            tx.createVersion("v" + content.number());
            content.versions().put("v" + content.number(), content.trees());
        }
    }

    private void changeTrees() {
        long id = any(content.trees().keySet());
        int choice = content.trees().size() < 3 ? 0 : random.nextInt(4);
        Compression compression = random.nextBoolean() ? Compression.NONE : Compression.LZ4;
        if (choice == 0 && content.trees().size() < MAX_TREES) {
            WriteMode mode = content.trees().size() == 1 ? WriteMode.BLIND : anyMode();
            content.trees().put(tx.createTree(mode, compression).id(), new TreeMap<>());
        } else if (choice == 1 && id != Store.FIRST_TREE) {
            store.tree(id).drop();
            content.trees().remove(id);
        } else if (choice == 2) {
            store.tree(id).clear();
            content.trees().get(id).clear();
        } else if (id != Store.FIRST_TREE) {
            store.tree(id).declare(anyMode(), compression);
        }
    }

    private void restoreVersion() {
        List<String> names = new ArrayList<>(content.versions().keySet());
        String name = any(names);
        tx.restoreVersion(name);
        names.subList(names.indexOf(name) + 1, names.size()).forEach(content.versions()::remove);
        content.trees().clear();
        content.trees().putAll(Content.copy(content.versions().get(name)));
    }

    private void writeEntries(int count, Map<Long, Map<String, String>> trees) {
        WriteMode usual = anyMode();
        boolean automatic = random.nextInt(3) == 0;
        for (int i = 0; i < count; i++) {
            long id = any(trees.keySet());
            Tree tree = automatic ? ((Adaptive) store.tree(id)).automatic() : store.tree(id);
            String key = "key" + random.nextInt(KEYS);
            WriteMode mode = random.nextInt(5) == 0 ? anyMode() : usual;
            int choice = random.nextInt(10);
            if (choice < 2) {
                tree.delete(bytes(key), mode);
                trees.get(id).remove(key);
            } else if (choice == 2) {
                byte[] operand = randomBytes(4);
                tree.upsert(bytes(key), operand, mode);
                trees.get(id).merge(key, text(operand), String::concat);
            } else {
                byte[] value = randomBytes(random.nextInt(random.nextInt(30) == 0 ? 2500 : 90));
                tree.put(bytes(key), value, mode);
                trees.get(id).put(key, text(value));
            }
        }
    }

    private byte[] randomBytes(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    private WriteMode anyMode() {
        return random.nextBoolean() ? WriteMode.BTREE : WriteMode.BLIND;
    }

    private <T> T any(Collection<T> items) {
        return new ArrayList<>(items).get(random.nextInt(items.size()));
    }
}
