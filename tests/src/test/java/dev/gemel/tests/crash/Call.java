package dev.gemel.tests.crash;

/** A call that is about to reach a {@link SimulatedDisk}. */
record Call(Kind kind, String path) {
    enum Kind {
        OPEN,
        OPEN_WRITABLE,
        READ,
        SIZE,
        MAP,
        LOCK_SHARED,
        LOCK_EXCLUSIVE,
        WRITE,
        TRUNCATE,
        SYNC,
        SYNC_DIRECTORY,
        DELETE
    }

    /** Sees each call first. It may throw, to make the call fail. */
    interface Observer {
        /** Returns false to have a sync report success and do nothing. */
        boolean allow(Call call);
    }

    boolean isSync() {
        return kind == Kind.SYNC || kind == Kind.SYNC_DIRECTORY;
    }

    boolean changesDisk() {
        return kind.compareTo(Kind.WRITE) >= 0 || kind == Kind.OPEN_WRITABLE;
    }

    /** Whether it changes what recovery will read, which the shm file and temporary files do not. */
    boolean isCrashPoint() {
        return changesDisk() && !path.endsWith("-shm") && !path.equals(SimulatedDisk.TEMPORARY);
    }
}
