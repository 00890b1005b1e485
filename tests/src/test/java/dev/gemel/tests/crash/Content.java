package dev.gemel.tests.crash;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.Transaction;
import dev.gemel.mergetree.Tree;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * All that one commit holds. Keys and values are bytes as Latin-1 strings.
 *
 * @param number counts the commits that were tried, and is kept in property 0
 * @param versions the trees of each named version, oldest first
 */
record Content(
        long number, Map<Long, Map<String, String>> trees, Map<String, Map<Long, Map<String, String>>> versions) {

    static Content empty() {
        return new Content(0, new TreeMap<>(Map.of(Store.FIRST_TREE, new TreeMap<>())), new LinkedHashMap<>());
    }

    /** A copy to change. */
    Content next(long nextNumber) {
        return new Content(nextNumber, copy(trees), new LinkedHashMap<>(versions));
    }

    static Map<Long, Map<String, String>> copy(Map<Long, Map<String, String>> trees) {
        Map<Long, Map<String, String>> copy = new TreeMap<>();
        trees.forEach((id, entries) -> copy.put(id, new TreeMap<>(entries)));
        return copy;
    }

    /** Reads the newest commit and its versions, while no one is writing. */
    static Content read(Store store) {
        Content content;
        List<String> names = new ArrayList<>();
        try (Transaction tx = store.begin()) {
            content = new Content(tx.property(0), readTrees(tx), new LinkedHashMap<>());
            tx.versions().forEach(version -> names.add(version.name()));
        }
        for (String name : names) {
            try (Transaction tx = store.begin()) {
                tx.readVersion(name);
                content.versions.put(name, readTrees(tx));
            }
        }
        return content;
    }

    static Map<Long, Map<String, String>> readTrees(Transaction tx) {
        Map<Long, Map<String, String>> trees = new TreeMap<>();
        trees.put(Store.FIRST_TREE, new TreeMap<>());
        for (Tree tree : tx.trees()) {
            Map<String, String> entries = new TreeMap<>();
            Cursor cursor = tree.cursor();
            for (boolean more = cursor.first(); more; more = cursor.next()) {
                entries.put(text(cursor.key()), text(cursor.value()));
            }
            trees.put(tree.id(), entries);
        }
        return trees;
    }

    /** What the integrity check says, which includes pages that are leaked or used twice. */
    static List<String> problems(Store store) {
        List<String> problems = new ArrayList<>();
        try (Transaction tx = store.begin()) {
            tx.check(problems::add);
        }
        return problems;
    }

    static void requireSound(Store store) {
        List<String> problems = problems(store);
        if (!problems.isEmpty()) {
            throw new AssertionError("the integrity check says " + problems);
        }
    }

    void requireEqual(Content actual) {
        if (number != actual.number || !versions.keySet().equals(actual.versions.keySet())) {
            throw new AssertionError("expected " + this + " but found " + actual);
        }
        requireEqual("commit " + number, trees, actual.trees);
        versions.forEach((name, expected) -> requireEqual("version " + name, expected, actual.versions.get(name)));
    }

    static void requireEqual(
            String what, Map<Long, Map<String, String>> expected, Map<Long, Map<String, String>> actual) {
        if (!expected.keySet().equals(actual.keySet())) {
            throw new AssertionError(what + " has trees " + actual.keySet() + ", not " + expected.keySet());
        }
        expected.forEach((id, entries) -> {
            if (!entries.equals(actual.get(id))) {
                TreeSet<String> keys = new TreeSet<>(entries.keySet());
                keys.addAll(actual.get(id).keySet());
                keys.removeIf(
                        key -> Objects.equals(entries.get(key), actual.get(id).get(key)));
                throw new AssertionError(what + " has wrong entries in tree " + id + " at " + keys);
            }
        });
    }

    static byte[] bytes(String text) {
        return text.getBytes(ISO_8859_1);
    }

    static String text(byte[] bytes) {
        return new String(bytes, ISO_8859_1);
    }

    @Override
    public String toString() {
        return "commit " + number + " with versions " + versions.keySet();
    }
}
