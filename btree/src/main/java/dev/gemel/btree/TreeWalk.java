package dev.gemel.btree;

import dev.gemel.pager.jit.CompiledAlone;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The operations that go over a tree's nodes without regard to keys: counting, sampling and freeing. */
final class TreeWalk {
    private static final int SAMPLED_PATHS = 8;

    private final Nodes nodes;
    private final NodeFormat format;
    private final LeafCell cell = new LeafCell();
    private byte @Nullable [] scratch;

    TreeWalk(Nodes nodes) {
        this.nodes = nodes;
        this.format = nodes.format;
    }

    long count() {
        try {
            return count(nodes.readRoot());
        } catch (IndexOutOfBoundsException e) {
            throw nodes.corrupt(e);
        }
    }

    /** Estimates the number of pages, or else of entries. */
    @CompiledAlone
    long estimate(boolean pages) {
        try {
            return Math.round(estimate(nodes.readRoot(), SAMPLED_PATHS, pages));
        } catch (IndexOutOfBoundsException e) {
            throw nodes.corrupt(e);
        }
    }

    void freeBelowRoot() {
        try {
            freeBelow(nodes.readRoot(), nodes.pages::free);
        } catch (IndexOutOfBoundsException e) {
            throw nodes.corrupt(e);
        }
    }

    private long count(byte[] node) {
        int cells = format.count(node);
        if (NodeFormat.height(node) == 0) {
            return cells;
        }
        long total = 0;
        for (int i = 0; i <= cells; i++) {
            total += count(child(node, i));
        }
        return total;
    }

    private double estimate(byte[] node, int paths, boolean pages) {
        int cells = format.count(node);
        if (NodeFormat.height(node) == 0) {
            return pages ? 1 + overflowPages(node) : cells;
        }
        // Appends leave the last child of any size, so it stands only for itself.
        int samples = Math.min(paths, cells);
        double sampled = 0;
        for (int i = 0; i < samples; i++) {
            sampled += estimate(child(node, (2 * i + 1) * cells / (2 * samples)), paths / samples, pages);
        }
        double average = sampled / Math.max(1, samples);
        double last = paths == 1 ? average : estimate(child(node, cells), paths / 2, pages);
        return average * cells + last + (pages ? 1 : 0);
    }

    private long overflowPages(byte[] leaf) {
        long total = 0;
        for (int i = 0; i < format.count(leaf); i++) {
            cell.parse(leaf, format.cellOffset(leaf, i), format.usableBytes);
            total += (cell.overflowBytes() + format.usableBytes - 1) / format.usableBytes;
        }
        return total;
    }

    private void freeBelow(byte[] node, IntConsumer free) {
        int cells = format.count(node);
        if (NodeFormat.height(node) > 0) {
            for (int i = 0; i <= cells; i++) {
                freeBelow(child(node, i), free);
                free.accept(format.child(node, i));
            }
            return;
        }
        for (int i = 0; i < cells; i++) {
            cell.parse(node, format.cellOffset(node, i), format.usableBytes);
            if (cell.overflows()) {
                nodes.overflow.open(cell);
                nodes.overflow.forEachPage(free);
            }
        }
    }

    private byte[] child(byte[] parent, int index) {
        int height = NodeFormat.height(parent) - 1;
        scratch = scratch != null ? scratch : new byte[nodes.pages.pageBytes()];
        return nodes.read(format.child(parent, index), height, height == 0 ? scratch : null);
    }
}
