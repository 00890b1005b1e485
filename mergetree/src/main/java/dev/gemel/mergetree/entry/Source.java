package dev.gemel.mergetree.entry;

import dev.gemel.mergetree.scan.KeyPrefix;
import dev.gemel.mergetree.segment.Chunk;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A position among the entries of one buffer, level or b-tree. Keys ascend, and a key's entries go from newest to oldest.
 * Every seek lands on a key's newest entry, and returns whether there is one.
 */
public abstract class Source {
    protected static final byte[] NOTHING = new byte[0];

    /**
     * About what a source holds in a range.
     *
     * @param addedKeys by how much it changes the number of keys with a value; tombstones can make it negative
     */
    public record Estimate(double entries, double addedKeys) {}

    boolean valid;
    byte[] key = NOTHING;
    int keyOffset;
    int keyLength;
    long head;

    /** Seeks exactly this key. After it, {@link #next} is good only for reaching the key's older entries. */
    public abstract boolean find(Key target, long hash);

    public abstract boolean seekAbove(Key target, boolean inclusive);

    /** Seeks the first key at or after a prefix with that hash, or may leave if it is known that no key has the prefix. */
    public boolean seekPrefix(Key prefix, long hash, KeyPrefix rule) {
        return seekAbove(prefix, true);
    }

    /** Null seeks the last key. */
    public abstract boolean seekBelow(@Nullable Key target, boolean inclusive);

    public abstract boolean next();

    /** Moves to the key before one that it has just been on. */
    public boolean stepBelow(Key current) {
        return seekBelow(current, false);
    }

    /** One of {@link dev.gemel.mergetree.segment.EntryKind}. */
    public abstract int kind();

    public abstract long epoch();

    public abstract byte[] valueArray();

    public abstract int valueOffset();

    public abstract int valueLength();

    /** Copies part of the value. */
    public void readValue(int from, byte[] into, int offset, int length) {
        byte[] array = valueArray();
        System.arraycopy(array, valueOffset() + from, into, offset, length);
    }

    /**
     * Puts the current entry and some that follow in an empty chunk, and stays on the last of them. It takes only
     * entries that every reader sees, and only the first of each key. It may return false instead, and then does nothing.
     */
    public boolean decode(Chunk chunk) {
        return false;
    }

    /**
     * Steps over up to {@code most} puts below the bound, as far as it can without decoding them and every reader sees
     * them. It stays on the last, and returns how many.
     */
    public long pass(long most, byte @Nullable [] bound) {
        return 0;
    }

    /** For the keys from {@code low} up to but not including {@code high}. The source must seek afterwards. */
    public abstract Estimate estimate(Key low, @Nullable Key high);

    /** Gives keys of such a range that are about {@code stride} entries apart, each with the entries since the one before. */
    public abstract void sample(Key low, @Nullable Key high, double stride, ObjDoubleConsumer<byte[]> sink);

    /** What the current operand resolved to on an earlier read, if that was kept. */
    public byte @Nullable [] remembered() {
        return null;
    }

    /** Names the current entry for {@link #remember}. */
    public int mark() {
        return 0;
    }

    /** Offers the value that an operand resolved to. */
    public void remember(int mark, byte[] value) {}

    public final byte[] copyValue() {
        byte[] copy = new byte[valueLength()];
        readValue(0, copy, 0, copy.length);
        return copy;
    }

    /** Whether this is on an entry of that key. */
    public final boolean isAt(Key other) {
        return valid
                && head == other.head
                && (Key.isWhole(head)
                        || Key.compareTails(key, keyOffset, keyLength, other.bytes, 0, other.length) == 0);
    }

    protected final boolean land(byte[] array, int offset, int length) {
        if (key != array) {
            // A reference store costs a barrier, and the array seldom changes.
            key = array;
        }
        keyOffset = offset;
        keyLength = length;
        head = Key.head(array, offset, length);
        valid = true;
        return true;
    }

    protected final boolean leave() {
        valid = false;
        return false;
    }

    /** Lets go of the array that held the last key. */
    protected final void forgetKey() {
        valid = false;
        key = NOTHING;
    }
}
