package dev.gemel.btree;

/** A reusable view of one leaf cell. Offsets are into {@link #bytes}. */
final class LeafCell {
    byte[] bytes = Bytes.EMPTY;
    int offset;
    int end;

    int keyOffset;
    int localKeyLength;
    int keyLength;

    int valueOffset;
    int localValueLength;
    int valueLength;

    /** Where the overflow array starts, or 0 if there is none. */
    int arrayOffset;

    /** Points this view at the cell at {@code offset}, which must end by {@code limit}. */
    void parse(byte[] bytes, int offset, int limit) {
        if (this.bytes != bytes) {
            // The test saves the collector's write barrier on each step of a scan.
            this.bytes = bytes;
        }
        this.offset = offset;
        int keyCode = Bytes.varint(bytes, offset);
        if (keyCode == 0) {
            parseOverflowingKey(offset + 1);
        } else {
            keyOffset = offset + Bytes.varintBytes(keyCode);
            keyLength = localKeyLength = keyCode - 1;
            int at = keyOffset + keyCode - 1;
            int valueCode = Bytes.varint(bytes, at);
            if (valueCode == 0) {
                parseOverflowingValue(at + 1);
            } else {
                valueOffset = at + Bytes.varintBytes(valueCode);
                valueLength = localValueLength = valueCode - 1;
                arrayOffset = 0;
                end = valueOffset + valueCode - 1;
            }
        }
        if (end > limit || end < 0) {
            throw new IndexOutOfBoundsException("a cell runs past its page");
        }
    }

    private void parseOverflowingValue(int at) {
        localValueLength = Bytes.varint(bytes, at);
        valueOffset = at + Bytes.varintBytes(localValueLength);
        int rest = Bytes.varint(bytes, valueOffset + localValueLength);
        valueLength = localValueLength + rest;
        parseArray(valueOffset + localValueLength + Bytes.varintBytes(rest));
    }

    private void parseOverflowingKey(int at) {
        localKeyLength = Bytes.varint(bytes, at);
        keyOffset = at + Bytes.varintBytes(localKeyLength);
        int rest = Bytes.varint(bytes, keyOffset + localKeyLength);
        keyLength = localKeyLength + rest;
        valueOffset = keyOffset + localKeyLength + Bytes.varintBytes(rest);
        localValueLength = 0;
        valueLength = Bytes.varint(bytes, valueOffset);
        parseArray(valueOffset + Bytes.varintBytes(valueLength));
    }

    private void parseArray(int at) {
        if (keyLength < 0 || valueLength < 0) {
            throw new IndexOutOfBoundsException("an entry is impossibly long");
        }
        arrayOffset = at;
        end = at + Overflow.arrayBytes(bytes, at);
    }

    int size() {
        return end - offset;
    }

    boolean overflows() {
        return arrayOffset != 0;
    }

    /** How many of the overflow bytes belong to the key. They come first. */
    int overflowKeyBytes() {
        return keyLength - localKeyLength;
    }

    long overflowBytes() {
        return (long) overflowKeyBytes() + (valueLength - localValueLength);
    }

    /** Copies the whole key to the start of {@code buffer}, or of a larger array, and returns that. */
    byte[] copyKey(Overflow overflow, byte[] buffer) {
        if (overflowKeyBytes() > 0) {
            overflow.open(this);
        }
        byte[] key = Bytes.sized(buffer, keyLength);
        System.arraycopy(bytes, keyOffset, key, 0, localKeyLength);
        overflow.read(0, key, localKeyLength, overflowKeyBytes());
        return key;
    }

    /** Copies part of the value. If the cell overflows, {@code overflow} must be open on it. */
    void copyValue(Overflow overflow, int from, byte[] into, int intoOffset, int length) {
        int local = Math.max(0, Math.min(length, localValueLength - from));
        if (local > 0) {
            System.arraycopy(bytes, valueOffset + from, into, intoOffset, local);
        }
        long position = (long) overflowKeyBytes() + from + local - localValueLength;
        overflow.read(position, into, intoOffset + local, length - local);
    }

    /** Compares this cell's key with another, reading overflow pages only as far as they are equal. */
    int compareKey(Overflow overflow, byte[] key, int otherOffset, int length) {
        if (overflowKeyBytes() == 0) {
            return Bytes.compare(bytes, keyOffset, keyLength, key, otherOffset, length);
        }
        int order = Bytes.compare(bytes, keyOffset, localKeyLength, key, otherOffset, Math.min(length, localKeyLength));
        if (order != 0) {
            return order;
        }
        overflow.open(this);
        order = overflow.compare(key, otherOffset + localKeyLength, Math.min(length, keyLength) - localKeyLength);
        return order != 0 ? order : keyLength - length;
    }
}
