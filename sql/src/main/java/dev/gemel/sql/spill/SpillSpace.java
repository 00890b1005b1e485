package dev.gemel.sql.spill;

import dev.gemel.mergetree.Cursor;
import dev.gemel.pager.io.DataFile;
import dev.gemel.sql.value.ByteSink;

/** Where operators put what does not fit in memory. */
public interface SpillSpace {
    /** The heap that one sort, hash table or buffer may use. */
    long memoryBudgetBytes();

    DataFile temporaryFile();

    /** A new, empty, ordered map on temporary storage. */
    ScratchTree scratchTree();

    /** An ordered map that lives until it is closed. */
    interface ScratchTree extends AutoCloseable {
        /** Returns false if the key is there already. */
        boolean add(ByteSink key, byte[] value, int offset, int length);

        Cursor cursor();

        @Override
        void close();
    }
}
