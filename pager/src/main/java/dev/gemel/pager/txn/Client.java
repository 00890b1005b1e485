package dev.gemel.pager.txn;

/** A process's connection to the files, in the sense of the lock protocol. */
interface Client {
    /** Connecting waits at least this long: the process in the way may be recovering, or flushing as it closes. */
    long CONNECT_MILLIS = 60_000;

    Snapshots snapshots();

    /** Gives the holder the newest snapshot, and keeps checkpoints and writers from disturbing it. */
    void pin(Pin pin);

    void unpin(Pin pin);

    /** Releases all locks and files, whatever fails. */
    void disconnect(Attachment attachment);

    /** Releases them and leaves the files as they are, because opening ended in {@code failure}. */
    void abandon(Throwable failure);
}
