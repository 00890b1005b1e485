package dev.gemel.mergetree;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.mergetree.scan.Scannable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;

/** What a store should hold: sorted maps, and a copy of them for each version. */
final class Model {
    final TreeMap<Long, NavigableMap<byte[], byte[]>> trees = new TreeMap<>();
    long property;

    /** Oldest first. A version of the open transaction maps to null, since its state is not known before the commit. */
    final LinkedHashMap<String, Model> versions = new LinkedHashMap<>();

    Model() {
        trees.put(Store.FIRST_TREE, newTree());
    }

    static NavigableMap<byte[], byte[]> newTree() {
        return new TreeMap<>(Arrays::compareUnsigned);
    }

    Model copy() {
        Model copy = new Model();
        copy.setContent(this);
        copy.versions.putAll(versions);
        return copy;
    }

    void setContent(Model other) {
        trees.clear();
        other.trees.forEach((id, tree) -> trees.put(id, new TreeMap<>(tree)));
        property = other.property;
    }

    void commit() {
        versions.replaceAll((name, state) -> state != null ? state : copy());
    }

    void assertContent(Transaction transaction) {
        List<Tree> actual = transaction.trees();
        assertEquals(List.copyOf(trees.keySet()), actual.stream().map(Tree::id).toList());
        assertEquals(property, transaction.property(3));
        for (Tree tree : actual) {
            Cursor cursor = tree.cursor();
            boolean more = cursor.first();
            for (Map.Entry<byte[], byte[]> entry : trees.get(tree.id()).entrySet()) {
                assertTrue(more);
                assertArrayEquals(entry.getKey(), cursor.key());
                assertArrayEquals(entry.getValue(), cursor.value());
                more = cursor.next();
            }
            assertFalse(more);
            NavigableMap<byte[], byte[]> map = trees.get(tree.id());
            new ModelScanner(((Scannable) tree).forkScanner(null, null))
                    .readAll(new Random(map.size()), map, null, null);
        }
    }

    /** Leaves a reader on its last version. */
    void assertAll(Transaction transaction) {
        assertEquals(List.of(), Stores.problems(transaction));
        assertContent(transaction);
        assertEquals(
                List.copyOf(versions.keySet()),
                transaction.versions().stream().map(Version::name).toList());
        versions.forEach((name, state) -> {
            transaction.readVersion(name);
            state.assertContent(transaction);
        });
    }
}
