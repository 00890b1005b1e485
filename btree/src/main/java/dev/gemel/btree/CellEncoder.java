package dev.gemel.btree;

/** Makes leaf cells, writing to overflow pages what does not fit. The result is valid until the next call. */
final class CellEncoder {
    /** The most that a cell of type (b) needs beside its key and local value, however far its value grows. */
    private static final int OVERHEAD_BYTES = 1 + 3 * Bytes.MAX_VARINT_BYTES + Overflow.MAX_ARRAY_BYTES;

    private final NodeFormat format;
    private final Overflow overflow;

    final byte[] bytes;
    int length;

    CellEncoder(Nodes nodes) {
        this.format = nodes.format;
        this.overflow = nodes.overflow;
        this.bytes = new byte[format.maxCellBytes];
    }

    void encode(byte[] key, int keyOffset, int keyLength, byte[] value, int valueOffset, int valueLength) {
        long inlineBytes = (long) keyLength + valueLength + Bytes.varintBytes(keyLength + 1);
        boolean overflows = inlineBytes + Bytes.varintBytes(valueLength + 1) > format.maxCellBytes;
        length = 0;
        if (overflows) {
            encodeOverflowing(key, keyOffset, keyLength, value, valueOffset, valueLength);
        } else {
            put(keyLength + 1, key, keyOffset, keyLength);
            put(valueLength + 1, value, valueOffset, valueLength);
        }
    }

    private void encodeOverflowing(
            byte[] key, int keyOffset, int keyLength, byte[] value, int valueOffset, int valueLength) {
        int room = format.maxCellBytes - OVERHEAD_BYTES - keyLength;
        overflow.create();
        if (room >= 0) {
            // Keeping the odd bytes here leaves every overflow page full.
            int odd = valueLength % format.usableBytes;
            int local = odd <= room ? odd : 0;
            put(keyLength + 1, key, keyOffset, keyLength);
            put(0);
            put(local, value, valueOffset, local);
            put(valueLength - local);
            overflow.append(value, valueOffset + local, valueLength - local);
        } else {
            int local = format.maxSeparatorBytes;
            put(0);
            put(local, key, keyOffset, local);
            put(keyLength - local);
            put(valueLength);
            overflow.append(key, keyOffset + local, keyLength - local);
            overflow.append(value, valueOffset, valueLength);
        }
        length = overflow.putArray(bytes, length);
    }

    /** Appends to the overflow pages of {@code cell}, and makes the cell that takes its place. */
    void extend(LeafCell cell, byte[] more, int offset, int moreLength) {
        // In both cell types, only the last varint and the array change.
        int lastVarint = cell.valueLength - cell.localValueLength;
        length = cell.arrayOffset - Bytes.varintBytes(lastVarint) - cell.offset;
        System.arraycopy(cell.bytes, cell.offset, bytes, 0, length);
        put(lastVarint + moreLength);
        overflow.open(cell);
        overflow.append(more, offset, moreLength);
        length = overflow.putArray(bytes, length);
    }

    private void put(int varint) {
        length = Bytes.putVarint(bytes, length, varint);
    }

    private void put(int varint, byte[] data, int offset, int dataLength) {
        put(varint);
        System.arraycopy(data, offset, bytes, length, dataLength);
        length += dataLength;
    }
}
