package dev.gemel.btree;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.page.Pages;
import org.jspecify.annotations.Nullable;

/** Fetches the nodes of one tree, and refuses pages that cannot be the node asked for. */
final class Nodes {
    final Pages pages;
    final NodeFormat format;
    final Overflow overflow;
    final int root;

    /** Counts the changes to which pages make up the tree, or to which keys belong in them. */
    long shape;

    Nodes(Pages pages, int root) {
        this.pages = pages;
        this.format = new NodeFormat(pages.usableBytes());
        this.overflow = new Overflow(pages);
        this.root = root;
    }

    byte[] readRoot() {
        byte[] node = pages.read(root);
        int height = NodeFormat.height(node);
        if (height < 0 || height > NodeFormat.MAX_HEIGHT) {
            throw corrupt("its root is not a b-tree node");
        }
        return node;
    }

    /** Reads a node other than the root, into {@code scratch} if there is one and the pager prefers that. */
    byte[] read(int page, int height, byte @Nullable [] scratch) {
        requireValid(page);
        return checked(scratch == null ? pages.read(page) : pages.read(page, scratch), page, height);
    }

    /** Reads a leaf that a long scan will go through once. */
    byte[] readInPassing(int page, byte[] scratch) {
        requireValid(page);
        return checked(pages.readInPassing(page, scratch), page, 0);
    }

    private void requireValid(int page) {
        if (page <= 0) {
            throw corrupt("a node points to page " + page);
        }
    }

    private byte[] checked(byte[] node, int page, int height) {
        if (NodeFormat.height(node) != height || format.count(node) == 0) {
            throw corrupt("page " + page + " is not a node of height " + height);
        }
        return node;
    }

    byte[] readChild(byte[] parent, int index) {
        return read(format.child(parent, index), NodeFormat.height(parent) - 1, null);
    }

    StorageException corrupt(String cause) {
        return pages.corrupt("b-tree " + root + ": " + cause);
    }

    /** Reports an offset or length from a page that led out of bounds. */
    StorageException corrupt(IndexOutOfBoundsException cause) {
        StorageException damage = corrupt("a node is malformed (" + cause.getMessage() + ")");
        damage.addSuppressed(cause);
        return damage;
    }
}
