package dev.gemel.btree;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;

/** A tree on fake pages, with whole-array shorthands. */
final class TestTree {
    final FakePages pages;
    final BTree tree;

    TestTree(int pageBytes, int maxDirtyPages) {
        pages = new FakePages(pageBytes, maxDirtyPages);
        tree = new BTree(pages, BTree.create(pages));
    }

    static byte[] number(long value) {
        return ByteBuffer.allocate(8).putLong(value).array();
    }

    static byte[] bytes(Random random, int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    static byte[] key(BTreeCursor cursor) {
        return Arrays.copyOfRange(cursor.keyArray(), cursor.keyOffset(), cursor.keyOffset() + cursor.keyLength());
    }

    static byte[] value(BTreeCursor cursor) {
        return Arrays.copyOfRange(
                cursor.valueArray(), cursor.valueOffset(), cursor.valueOffset() + cursor.valueLength());
    }

    boolean put(byte[] key, byte[] value) {
        return tree.put(key, 0, key.length, value, 0, value.length);
    }

    boolean delete(byte[] key) {
        return tree.delete(key, 0, key.length);
    }

    /** Requires a sound tree that uses exactly the allocated pages, and returns its number of entries. */
    long check() {
        List<String> problems = new ArrayList<>();
        Set<Integer> used = new TreeSet<>();
        long entries = tree.check(used::add, problems::add);
        assertEquals(List.of(), problems);
        assertEquals(pages.inUse(), used);
        assertTrue(pages.trailersAreUntouched());
        return entries;
    }

    Census census() {
        return new Census(pages, tree.root());
    }
}
