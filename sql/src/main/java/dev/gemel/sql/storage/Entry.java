package dev.gemel.sql.storage;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.scan.EntryBatch;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.value.BufferMeter;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.LargeRecord;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.Value;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A tree's key and value, lent by a cursor or a batch, or copied from it. */
public final class Entry {
    private static final byte[] EMPTY = {};

    /** Of a longer value only the fields that are asked for are fetched. */
    private static final int LARGE_VALUE_BYTES = 1 << 13;

    /** A longer array is not a page but a part of an in-memory tree, which registers must not keep alive. */
    private static final int MAX_LENT_ARRAY_BYTES = 1 << 16;

    private final KeyReader keyReader = new KeyReader();
    private final RecordReader record = new RecordReader();
    private final ByteSink copy = new ByteSink();
    private byte[] keyArray = EMPTY;
    private int keyOffset;
    private int keyLength;
    private @Nullable InCursor large;
    private boolean isLarge;

    /** A value that stays where it is. */
    private static final class InCursor implements LargeRecord.Content {
        final LargeRecord record = new LargeRecord(this);
        final Cursor cursor;
        int valueLength;

        InCursor(Cursor cursor) {
            this.cursor = cursor;
        }

        /** The connection may have changed the row since the cursor came to it. */
        @Override
        public boolean read(int from, byte[] into, int length) {
            return cursor.refresh()
                    && cursor.valueLength() == valueLength
                    && cursor.readValue(from, into, 0, length) == length;
        }
    }

    /** Takes the cursor's entry. A {@code stable} one is copied, and so outlasts writes and the cursor's moves. */
    @SuppressWarnings("ReferenceEquality") // spares the collector's barrier
    @CompiledAlone
    public void take(Cursor cursor, boolean withValue, boolean stable) {
        keyLength = cursor.keyLength();
        byte[] key = cursor.keyArray();
        keyOffset = cursor.keyOffset();
        byte[] value = withValue ? cursor.valueArray() : EMPTY;
        isLarge = false;
        if (stable || key.length > MAX_LENT_ARRAY_BYTES || value.length > MAX_LENT_ARRAY_BYTES) {
            copy.clear();
            copy.append(key, keyOffset, keyLength);
            if (withValue) {
                copy.append(value, cursor.valueOffset(), cursor.valueLength());
            }
            key = copy.array();
            keyOffset = 0;
            record.reset(key, keyLength, copy.length() - keyLength);
        } else if (withValue) {
            record.reset(value, cursor.valueOffset(), cursor.valueLength());
        }
        if (keyArray != key) {
            keyArray = key;
        }
    }

    /** Likewise, but a large value is left with the cursor, which must stay on the entry while it is read. */
    public void takeLazily(Cursor cursor, boolean withValue, boolean stable) {
        if (!withValue || cursor.valueLength() <= LARGE_VALUE_BYTES) {
            take(cursor, withValue, stable);
            return;
        }
        take(cursor, false, stable);
        large = large != null && large.cursor.equals(cursor) ? large : new InCursor(cursor);
        large.valueLength = cursor.valueLength();
        large.record.reset(large.valueLength);
        isLarge = true;
        BufferMeter.add(LARGE_VALUE_BYTES);
    }

    /** Takes an entry whose value is whole. */
    public void take(EntryBatch batch, int entry) {
        take(
                batch.bytes,
                batch.keyStarts[entry],
                batch.keyEnds[entry],
                batch.valueStarts[entry],
                batch.valueEnds[entry]);
    }

    @SuppressWarnings("ReferenceEquality") // spares the collector's barrier
    public void take(byte[] bytes, int keyStart, int keyEnd, int valueStart, int valueEnd) {
        if (keyArray != bytes) {
            keyArray = bytes;
        }
        keyOffset = keyStart;
        keyLength = keyEnd - keyStart;
        isLarge = false;
        record.reset(bytes, valueStart, valueEnd - valueStart);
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

    /** The least key after this one. */
    public byte[] keySuccessor() {
        byte[] successor = new byte[keyLength + 1];
        System.arraycopy(keyArray, keyOffset, successor, 0, keyLength);
        return successor;
    }

    /** Appends the key's leading terms. */
    public void copyTerms(KeyLayout layout, int count, ByteSink into) {
        layout.skipTo(count, key());
        into.appendRange(keyArray, keyOffset, keyReader.position());
    }

    /** Returns false, and leaves {@code into} alone, if the record has no such field. */
    @CompiledAlone
    public boolean readField(int field, Value into) {
        return isLarge ? Objects.requireNonNull(large).record.read(field, into) : record.read(field, into);
    }

    /** See {@link LargeRecord#readOutline}. */
    public boolean readOutline(int field, Value into) {
        return isLarge && Objects.requireNonNull(large).record.readOutline(field, into);
    }

    /** Reads a term of the key, or the correction that field {@code field} of the record has for it. */
    public void readTerm(KeyLayout layout, int term, int field, Value into) {
        if (field < 0 || !readField(field, into) || into.isNull()) {
            KeyReader key = key();
            layout.skipTo(term, key);
            layout.term(term).read(key, into);
        }
    }
}
