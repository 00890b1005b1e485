package dev.gemel.sql.storage;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.Value;

/** A tree's key and value, lent by a cursor or copied from it. */
public final class Entry {
    private static final byte[] EMPTY = {};

    private final KeyReader keyReader = new KeyReader();
    private final RecordReader record = new RecordReader();
    private final ByteSink copy = new ByteSink();
    private byte[] keyArray = EMPTY;
    private int keyOffset;
    private int keyLength;

    /** Takes the cursor's entry. A {@code stable} one is copied, and so outlasts writes and the cursor's moves. */
    @SuppressWarnings("ReferenceEquality")
    public void take(Cursor cursor, boolean withValue, boolean stable) {
        keyLength = cursor.keyLength();
        byte[] key = cursor.keyArray();
        keyOffset = cursor.keyOffset();
        if (stable) {
            copy.clear();
            copy.append(key, keyOffset, keyLength);
            if (withValue) {
                copy.append(cursor.valueArray(), cursor.valueOffset(), cursor.valueLength());
            }
            key = copy.array();
            keyOffset = 0;
            record.reset(key, keyLength, copy.length() - keyLength);
        } else if (withValue) {
            record.reset(cursor.valueArray(), cursor.valueOffset(), cursor.valueLength());
        }
        if (keyArray != key) {
            keyArray = key;
        }
    }

    /** A reader at the start of the key. */
    public KeyReader key() {
        keyReader.reset(keyArray, keyOffset, keyLength);
        return keyReader;
    }

    public byte[] keyArray() {
        return keyArray;
    }

    public int keyEnd() {
        return keyOffset + keyLength;
    }

    public RecordReader record() {
        return record;
    }

    /** Reads a term of the key, or the correction that field {@code field} of the record has for it. */
    public void readTerm(KeyLayout layout, int term, int field, Value into) {
        if (field < 0 || !record.read(field, into) || into.isNull()) {
            KeyReader key = key();
            layout.skipTo(term, key);
            layout.term(term).read(key, into);
        }
    }
}
