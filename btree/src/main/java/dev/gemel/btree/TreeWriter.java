package dev.gemel.btree;

import dev.gemel.pager.StorageException;
import java.util.function.IntConsumer;

/** Changes single entries. It copies its arguments before it changes a node, so they may point into the tree. */
final class TreeWriter {
    /** The longest array that every JVM can make. */
    private static final int MAX_VALUE_BYTES = Integer.MAX_VALUE - 16;

    private final Nodes nodes;
    private final NodeFormat format;
    private final TreePath path;
    private final CellEncoder encoder;
    private final Balancer balancer;
    private final LeafCell old = new LeafCell();

    TreeWriter(Nodes nodes) {
        this.nodes = nodes;
        this.format = nodes.format;
        this.path = new TreePath(nodes, false);
        this.encoder = new CellEncoder(nodes);
        this.balancer = new Balancer(nodes);
    }

    /** Returns whether the key is new. */
    boolean put(
            byte[] key, int keyOffset, int keyLength, byte[] value, int valueOffset, int valueLength, boolean replace) {
        int index = path.seek(key, keyOffset, keyLength);
        if (index < 0) {
            encoder.encode(key, keyOffset, keyLength, value, valueOffset, valueLength);
            balancer.insert(path, path.writeLeaf(), ~index, encoder.bytes, encoder.length);
        } else if (replace) {
            parseOld(index);
            if (old.overflows() && old.overflowKeyBytes() == 0 && old.valueLength == valueLength) {
                overwriteOld(value, valueOffset);
                return false;
            }
            // Freeing comes first so that the new value can take the old one's pages.
            freeOverflow();
            encoder.encode(key, keyOffset, keyLength, value, valueOffset, valueLength);
            replaceOld(index);
        }
        return index < 0;
    }

    boolean delete(byte[] key, int offset, int length) {
        int index = path.seek(key, offset, length);
        if (index < 0) {
            return false;
        }
        parseOld(index);
        freeOverflow();
        format.remove(path.writeLeaf(), index, old.size());
        balancer.shrunk(path);
        return true;
    }

    boolean append(byte[] key, int keyOffset, int keyLength, byte[] more, int moreOffset, int moreLength) {
        int index = path.seek(key, keyOffset, keyLength);
        if (index < 0) {
            return false;
        }
        parseOld(index);
        if (moreLength > MAX_VALUE_BYTES - old.valueLength) {
            throw new StorageException(
                    StorageException.Kind.LIMIT, "a value cannot grow past " + MAX_VALUE_BYTES + " bytes");
        }
        if (old.overflows()) {
            encoder.extend(old, more, moreOffset, moreLength);
        } else {
            byte[] value = new byte[old.valueLength + moreLength];
            System.arraycopy(old.bytes, old.valueOffset, value, 0, old.valueLength);
            System.arraycopy(more, moreOffset, value, old.valueLength, moreLength);
            encoder.encode(key, keyOffset, keyLength, value, 0, value.length);
        }
        replaceOld(index);
        return true;
    }

    /** A large value of the same length is likely to be mostly the same, so only the pages that differ are written. */
    private void overwriteOld(byte[] value, int offset) {
        int local = old.localValueLength;
        if (Bytes.compare(old.bytes, old.valueOffset, local, value, offset, local) != 0) {
            System.arraycopy(value, offset, path.writeLeaf(), old.valueOffset, local);
        }
        nodes.overflow.open(old);
        nodes.overflow.overwrite(value, offset + local);
    }

    private void parseOld(int index) {
        old.parse(path.leaf(), format.cellOffset(path.leaf(), index), format.usableBytes);
    }

    private void freeOverflow() {
        if (old.overflows()) {
            IntConsumer free = nodes.pages::free;
            nodes.overflow.open(old);
            nodes.overflow.forEachPage(free);
        }
    }

    private void replaceOld(int index) {
        byte[] leaf = path.writeLeaf();
        int oldSize = old.size();
        if (encoder.length == oldSize) {
            System.arraycopy(encoder.bytes, 0, leaf, old.offset, oldSize);
            return;
        }
        format.remove(leaf, index, oldSize);
        balancer.insert(path, leaf, index, encoder.bytes, encoder.length);
        if (encoder.length < oldSize) {
            balancer.shrunk(path);
        }
    }
}
