package dev.gemel.sql.spill;

import dev.gemel.mergetree.Cursor;
import dev.gemel.pager.io.DataFile;
import dev.gemel.sql.value.ByteSink;

/** What a structure that may outgrow memory needs of its execution. */
public interface SpillSpace {
    /** For planning, whose structures are no larger than the statement's text and never ask the budget. */
    SpillSpace UNBOUNDED = new SpillSpace() {
        @Override
        public boolean isBounded() {
            return false;
        }

        @Override
        public DataFile temporaryFile() {
            throw new IllegalStateException("nothing spills while planning");
        }

        @Override
        public ScratchTree scratchTree() {
            throw new IllegalStateException("nothing spills while planning");
        }

        @Override
        public void hold(Holder holder) {}

        @Override
        public void step() {}
    };

    /** Whether memory must be asked for. */
    default boolean isBounded() {
        return true;
    }

    DataFile temporaryFile();

    /** A new, empty, ordered map on temporary storage. */
    ScratchTree scratchTree();

    /** Has the holder cleared when the execution ends. It asks again in each execution. */
    void hold(Holder holder);

    /** Called in every loop that may run long. Now and then it checks whether the statement was cancelled. */
    void step();

    /** An ordered map that lives until it is closed. */
    interface ScratchTree extends AutoCloseable {
        /** Returns false if the key is there already. */
        boolean add(ByteSink key, byte[] value, int offset, int length);

        void remove(byte[] key);

        Cursor cursor();

        @Override
        void close();
    }
}
