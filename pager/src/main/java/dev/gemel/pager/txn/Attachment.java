package dev.gemel.pager.txn;

import dev.gemel.pager.background.BackgroundTask;

/**
 * What the layer above keeps once for a database in a JVM. For a database that this JVM has only opened read-only, the
 * pager calls nothing but {@link #stop} and {@link #closed}.
 */
public interface Attachment {
    /** Makes the attachment when the JVM's first connection opens. */
    interface Factory {
        /** {@code pager} is a {@linkplain Pager#sibling() sibling} for the attachment's own use. */
        Attachment attach(Pager pager);
    }

    /** For a pager with nothing above it. */
    Factory NONE = new Factory() {
        @Override
        public Attachment attach(Pager pager) {
            return new Attachment() {};
        }
    };

    /**
     * Does one bounded piece of background work, and returns what {@link BackgroundTask#step} does. It is also
     * called after {@link Pager#requestWork()}, after other processes' commits, and when writes have paused.
     *
     * @param idle whether no user has committed for a while
     */
    default long step(boolean idle) {
        return BackgroundTask.UNTIL_WOKEN;
    }

    /**
     * The JVM's last connection is closing, and no step is running. Link or give up finished work,
     * and release the MERGER lock.
     */
    default void stop() {}

    /**
     * After {@link #stop}, if no other process can write: flush, so that no logical frame is needed any more and the
     * log can be deleted.
     */
    default void flushAll() {}

    /** The files are closed, whatever has failed: give back all memory. */
    default void closed() {}
}
