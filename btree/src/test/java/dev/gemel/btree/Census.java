package dev.gemel.btree;

import dev.gemel.pager.page.Pages;

/** Counts what a tree's pages contain, so that a test can prove what it reached. */
final class Census {
    private final Nodes nodes;

    final int height;
    int leaves;
    int internalNodes;
    int omittedSeparators;
    int overflowingKeys;
    int overflowingValues;
    int overflowDepth;
    private long leafFreeBytes;

    Census(Pages pages, int root) {
        nodes = new Nodes(pages, root);
        height = NodeFormat.height(nodes.readRoot());
        visit(nodes.readRoot());
    }

    double leafFill() {
        return 1 - leafFreeBytes / (double) leaves / nodes.format.room(0);
    }

    private void visit(byte[] node) {
        NodeFormat format = nodes.format;
        int count = format.count(node);
        if (NodeFormat.height(node) > 0) {
            internalNodes++;
            for (int i = 0; i <= count; i++) {
                omittedSeparators += i < count && node[format.cellOffset(node, i)] == 0 ? 1 : 0;
                visit(nodes.readChild(node, i));
            }
            return;
        }
        leaves++;
        leafFreeBytes += format.freeBytes(node);
        LeafCell cell = new LeafCell();
        for (int i = 0; i < count; i++) {
            cell.parse(node, format.cellOffset(node, i), format.usableBytes);
            if (cell.overflows()) {
                overflowingKeys += cell.overflowKeyBytes() > 0 ? 1 : 0;
                overflowingValues += cell.overflowKeyBytes() == 0 ? 1 : 0;
                overflowDepth = Math.max(overflowDepth, node[cell.arrayOffset] >> 4);
            }
        }
    }
}
