package dev.gemel.pager.io;

import dev.gemel.pager.IoMode;

/** The one seam through which all I/O goes. Failures are {@link dev.gemel.pager.StorageException}s. */
public interface FileSystem {
    /** The path with links and dots resolved, so that two spellings give one name. The file need not exist. */
    String realPath(String path);

    boolean exists(String path);

    /** Opens a file. A writable one is created if it is missing. */
    DataFile open(String path, boolean writable, IoMode mode);

    /**
     * Creates a file that the users of {@code model} can open and no others, if that is a file with permissions. One
     * that exists loses those that the model lacks. The caller then opens it for writing.
     */
    default void createLike(String path, String model) {}

    /** Deletes a file if it exists. */
    void delete(String path);

    /** Makes the names in the directory that holds {@code path} durable. */
    void syncDirectory(String path);

    /** A new empty file that has no name and is gone once closed. */
    DataFile temporary();
}
