package dev.gemel.pager.txn;

import dev.gemel.pager.StorageException;
import java.util.ArrayList;
import java.util.List;

/** Locks and files that are released together, newest first. */
final class Resources implements AutoCloseable {
    private final List<AutoCloseable> held = new ArrayList<>();

    <T extends AutoCloseable> T add(T resource) {
        held.add(resource);
        return resource;
    }

    /** Closes them all, and then reports the first failure. */
    @Override
    public void close() {
        Exception first = null;
        while (!held.isEmpty()) {
            try {
                held.remove(held.size() - 1).close();
            } catch (Exception e) {
                first = first == null ? e : first;
            }
        }
        if (first != null) {
            throw first instanceof StorageException known
                    ? known
                    : new StorageException(StorageException.Kind.IO, "disk I/O error: " + first, first);
        }
    }

    /** Closes them all on the way out of {@code failure}, which stays the error that is reported. */
    void closeAfter(Throwable failure) {
        try {
            close();
        } catch (StorageException e) {
            failure.addSuppressed(e);
        }
    }
}
