package dev.gemel.btree;

import java.util.Arrays;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Estimates how the entries of a range of keys are spread, from its two edges and a few paths between them. */
final class RangeSampler {
    /** This many subtrees between the edges are looked into. So a range of a few leaves is counted exactly. */
    private static final int SAMPLED_PATHS = 8;

    private final Nodes nodes;
    private final NodeFormat format;
    private final LeafCell cell = new LeafCell();

    /** By height, the child or in a leaf the cell at which the range starts, and that at which it ends. */
    private final TreePath low;

    private final TreePath high;
    private final int lowCell;
    private final int highCell;
    private final boolean empty;

    /** The entries since the last key that {@link #sample} gave. */
    private double passed;

    /** A node, and whether it is on the way to either edge. */
    private record Span(byte[] node, boolean atLow, boolean atHigh) {}

    RangeSampler(Nodes nodes, byte[] from, byte @Nullable [] to) {
        this.nodes = nodes;
        this.format = nodes.format;
        this.low = new TreePath(nodes, false);
        this.high = new TreePath(nodes, false);
        this.empty = to != null && Arrays.compareUnsigned(from, to) >= 0;
        this.lowCell = place(low.seek(from, 0, from.length));
        if (to == null) {
            high.seekEdge(true);
            this.highCell = format.count(high.leaf());
        } else {
            this.highCell = place(high.seek(to, 0, to.length));
        }
    }

    private static int place(int found) {
        return found >= 0 ? found : ~found;
    }

    double estimate() {
        return empty ? 0 : estimate(root(), SAMPLED_PATHS);
    }

    private double estimate(Span span, int paths) {
        int first = first(span);
        int last = last(span);
        if (NodeFormat.height(span.node) == 0) {
            return last - first + 1;
        }
        double total = 0;
        if (span.atLow) {
            total += estimate(child(span, first++), paths);
        }
        if (span.atHigh && last >= first) {
            total += estimate(child(span, last--), paths);
        }
        int between = last - first + 1;
        int samples = Math.min(paths, between);
        for (int i = 0; i < samples; i++) {
            Span child = child(span, first + (2 * i + 1) * between / (2 * samples));
            total += estimate(child, paths / samples) * between / samples;
        }
        return total;
    }

    /** Gives ascending keys about {@code stride} entries apart, each with the number of entries since the one before. */
    void sample(double stride, ObjDoubleConsumer<byte[]> sink) {
        if (!empty) {
            sample(root(), estimate(), stride, sink);
        }
    }

    private void sample(Span span, double entries, double stride, ObjDoubleConsumer<byte[]> sink) {
        int first = first(span);
        int last = last(span);
        if (NodeFormat.height(span.node) == 0) {
            for (int i = first; i <= last; i++) {
                if (passed >= stride) {
                    cell.parse(span.node, format.cellOffset(span.node, i), format.usableBytes);
                    give(Arrays.copyOf(cell.copyKey(nodes.overflow, Bytes.EMPTY), cell.keyLength), sink);
                }
                passed += entries / (last - first + 1);
            }
            return;
        }
        // The children at the edges may hold any share, so they stand only for themselves.
        double atLow = span.atLow ? estimate(child(span, first), SAMPLED_PATHS) : 0;
        boolean ownHigh = span.atHigh && !(span.atLow && first == last);
        double atHigh = ownHigh ? estimate(child(span, last), SAMPLED_PATHS) : 0;
        int between = last - first + 1 - (span.atLow ? 1 : 0) - (ownHigh ? 1 : 0);
        double each = Math.max(0, entries - atLow - atHigh) / Math.max(1, between);
        for (int i = first; i <= last; i++) {
            double share = span.atLow && i == first ? atLow : ownHigh && i == last ? atHigh : each;
            if (share > 2 * stride) {
                sample(child(span, i), share, stride, sink);
            } else {
                passed += share;
            }
            if (i < last && passed >= stride) {
                giveSeparator(span.node, i, sink);
            }
        }
    }

    private void giveSeparator(byte[] node, int index, ObjDoubleConsumer<byte[]> sink) {
        int at = format.cellOffset(node, index);
        int code = Bytes.varint(node, at);
        if (code > 0) {
            give(
                    Arrays.copyOfRange(node, at + Bytes.varintBytes(code), at + NodeFormat.separatorBytes(node, at)),
                    sink);
            return;
        }
        // An omitted separator stands for the first key to its right.
        byte[] leaf = node;
        for (int next = index + 1; NodeFormat.height(leaf) > 0; next = 0) {
            leaf = nodes.readChild(leaf, next);
        }
        cell.parse(leaf, format.cellOffset(leaf, 0), format.usableBytes);
        give(Arrays.copyOf(cell.copyKey(nodes.overflow, Bytes.EMPTY), cell.keyLength), sink);
    }

    private void give(byte[] key, ObjDoubleConsumer<byte[]> sink) {
        sink.accept(key, passed);
        passed = 0;
    }

    private Span root() {
        return new Span(low.node[low.rootHeight], true, true);
    }

    private Span child(Span span, int index) {
        return new Span(
                nodes.readChild(span.node, index),
                span.atLow && index == first(span),
                span.atHigh && index == last(span));
    }

    /** The node's first child or cell that is in the range. */
    private int first(Span span) {
        int height = NodeFormat.height(span.node);
        return !span.atLow ? 0 : height == 0 ? lowCell : low.child[height];
    }

    private int last(Span span) {
        int height = NodeFormat.height(span.node);
        if (height == 0) {
            return (span.atHigh ? highCell : format.count(span.node)) - 1;
        }
        return span.atHigh ? high.child[height] : format.count(span.node);
    }
}
