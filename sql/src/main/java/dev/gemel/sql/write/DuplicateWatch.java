package dev.gemel.sql.write;

import dev.gemel.sql.storage.KeyLayout;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.Value;
import java.util.Arrays;

/** Sees the keys of a unique index in their order, and notices where two rows have the same terms. */
final class DuplicateWatch {
    private final KeyLayout layout;
    private final KeyReader reader = new KeyReader();
    private final ByteSink previous = new ByteSink();
    private final Value term = new Value();

    DuplicateWatch(KeyLayout layout) {
        this.layout = layout;
    }

    /** Whether a key has the declared terms of the one before it, and no NULL among them. */
    boolean repeats(byte[] key, int offset, int length) {
        reader.reset(key, offset, length);
        int end = layout.tableKeyOffset(reader);
        if (!Arrays.equals(key, offset, end, previous.array(), 0, previous.length())) {
            previous.clear();
            previous.append(key, offset, end - offset);
            return false;
        }
        reader.reset(key, offset, length);
        for (int i = 0; i < layout.declaredSize(); i++) {
            if (layout.term(i).read(reader, term).isNull()) {
                return false;
            }
        }
        return true;
    }
}
