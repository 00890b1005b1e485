package dev.gemel.mergetree.view;

import dev.gemel.mergetree.entry.Key;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A key above which a tree with merge data has none. An insert that chooses its rowid asks for the last key, and a lookup of
 * this one spares it a seek in every source. It may have been deleted since.
 */
public final class LastKey {
    private final Key key = new Key();
    private final View view;
    private long contentStamp;

    public LastKey(View view) {
        this.view = view;
    }

    /** Null if the tree may have changed other than by this view's writes. */
    public @Nullable Key get() {
        return contentStamp == view.contentStamp ? key : null;
    }

    public void set(Key last) {
        key.set(last.bytes, 0, last.length);
        contentStamp = view.contentStamp;
    }

    /** A key has been given a value. */
    public void written(byte[] bytes, int offset, int length) {
        if (Arrays.compareUnsigned(bytes, offset, offset + length, key.bytes, 0, key.length) > 0) {
            key.set(bytes, offset, length);
        }
    }
}
