package dev.gemel.btree;

import dev.gemel.pager.StorageException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/** The integrity check: one walk in key order that reads every page. A fault in a node ends that node's check only. */
final class TreeCheck {
    private final Nodes nodes;
    private final NodeFormat format;
    private final IntConsumer pageUsed;
    private final Consumer<String> problem;
    private final LeafCell cell = new LeafCell();
    private final BitSet seen = new BitSet();
    private final byte[] leafScratch;
    private final byte[] overflowScratch;

    /** The key or separator met last, which bounds what comes next. */
    private byte[] bound = Bytes.EMPTY;

    private int boundLength;
    private boolean mayEqualBound = true;
    private byte[] key = Bytes.EMPTY;
    private long entries;

    TreeCheck(Nodes nodes, IntConsumer pageUsed, Consumer<String> problem) {
        this.nodes = nodes;
        this.format = nodes.format;
        this.pageUsed = pageUsed;
        this.problem = problem;
        this.leafScratch = new byte[nodes.pages.pageBytes()];
        this.overflowScratch = new byte[nodes.pages.pageBytes()];
    }

    long run() {
        visit(nodes.root, -1);
        return entries;
    }

    /** Checks the subtree at {@code page}, whose height is negative for the root. */
    private void visit(int page, int height) {
        try {
            byte[] node = height < 0 ? nodes.readRoot() : nodes.read(page, height, height == 0 ? leafScratch : null);
            if (!claim(page)) {
                return;
            }
            checkSpace(page, node);
            if (NodeFormat.height(node) == 0) {
                checkLeaf(page, node);
            } else {
                checkInternal(page, node);
            }
        } catch (IndexOutOfBoundsException e) {
            report(page, "is malformed (" + e.getMessage() + ")");
        } catch (StorageException e) {
            if (e.kind() != StorageException.Kind.CORRUPT) {
                throw e;
            }
            report(page, "fails: " + e.getMessage());
        }
    }

    /** Cells must lie between the header and the gap without overlap, and the footer must account for the rest. */
    private void checkSpace(int page, byte[] node) {
        int height = NodeFormat.height(node);
        long[] spans = new long[format.count(node)];
        int free = format.room(height);
        for (int i = 0; i < spans.length; i++) {
            int offset = format.cellOffset(node, i);
            int size;
            if (height == 0) {
                cell.parse(node, offset, format.usableBytes);
                size = cell.size();
            } else {
                size = NodeFormat.separatorBytes(node, offset) + NodeFormat.POINTER_BYTES;
            }
            spans[i] = (long) offset << 32 | (offset + size);
            free -= size + NodeFormat.SLOT_BYTES;
        }
        Arrays.sort(spans);
        int end = NodeFormat.headerBytes(height);
        boolean overlap = false;
        for (long span : spans) {
            overlap |= span >>> 32 < end;
            end = (int) span;
        }
        if (overlap || end > format.gapOffset(node) || format.gapBytes(node) < 0) {
            report(page, "has cells that overlap each other, the header or the gap");
        } else if (free != format.freeBytes(node)) {
            report(page, "has " + free + " free bytes, but says " + format.freeBytes(node));
        }
    }

    private void checkInternal(int page, byte[] node) {
        int count = format.count(node);
        if (count == 0) {
            report(page, "has only one child");
        }
        for (int i = 0; i <= count; i++) {
            visit(format.child(node, i), NodeFormat.height(node) - 1);
            int offset = format.cellOffset(node, i);
            int code = i < count ? Bytes.varint(node, offset) : 0;
            if (code > 0) {
                advance(page, node, offset + Bytes.varintBytes(code), code - 1);
                mayEqualBound = true;
            }
        }
    }

    private void checkLeaf(int page, byte[] node) {
        for (int i = 0; i < format.count(node); i++) {
            cell.parse(node, format.cellOffset(node, i), format.usableBytes);
            if (cell.overflows()) {
                nodes.overflow.open(cell);
                nodes.overflow.forEachPage(this::checkOverflowPage);
            }
            key = cell.copyKey(nodes.overflow, key);
            advance(page, key, 0, cell.keyLength);
            mayEqualBound = false;
            entries++;
        }
    }

    private void checkOverflowPage(int page) {
        // Reading it has the pager verify its checksum.
        nodes.pages.read(page, overflowScratch);
        claim(page);
    }

    private void advance(int page, byte[] next, int offset, int length) {
        int order = Bytes.compare(bound, 0, boundLength, next, offset, length);
        if (order > 0 || (order == 0 && !mayEqualBound)) {
            report(page, "has a key out of order");
        }
        bound = Bytes.sized(bound, length);
        System.arraycopy(next, offset, bound, 0, length);
        boundLength = length;
    }

    private boolean claim(int page) {
        if (seen.get(page)) {
            report(page, "is used twice");
            return false;
        }
        seen.set(page);
        pageUsed.accept(page);
        return true;
    }

    private void report(int page, String fault) {
        problem.accept("b-tree " + nodes.root + ": page " + page + " " + fault);
    }
}
