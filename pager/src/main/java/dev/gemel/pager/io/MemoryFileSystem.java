package dev.gemel.pager.io;

import dev.gemel.pager.IoMode;
import dev.gemel.pager.StorageException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Files on the heap, for in-memory databases and tests. */
public final class MemoryFileSystem implements FileSystem {
    private final Map<String, MemoryFile> files;
    private final @Nullable FileSystem overflow;
    private final long heapLimitBytes;

    public MemoryFileSystem() {
        this(new ConcurrentHashMap<>(), null, Long.MAX_VALUE);
    }

    private MemoryFileSystem(Map<String, MemoryFile> files, @Nullable FileSystem overflow, long heapLimitBytes) {
        this.files = files;
        this.overflow = overflow;
        this.heapLimitBytes = heapLimitBytes;
    }

    /** Temporary files are those of {@code disk}, and any other file moves to one when it outgrows the limit. */
    public static MemoryFileSystem overflowingTo(FileSystem disk, long heapLimitBytes) {
        return new MemoryFileSystem(new ConcurrentHashMap<>(), disk, heapLimitBytes);
    }

    /** The same files under another identity, so that the pager treats its users as a separate process. */
    public MemoryFileSystem anotherProcess() {
        return new MemoryFileSystem(files, overflow, heapLimitBytes);
    }

    @Override
    public String realPath(String path) {
        return path;
    }

    @Override
    public boolean exists(String path) {
        return files.containsKey(path);
    }

    @Override
    public DataFile open(String path, boolean writable, IoMode mode) {
        if (writable) {
            files.putIfAbsent(path, new MemoryFile(path, overflow, heapLimitBytes));
        }
        MemoryFile file = files.get(path);
        if (file == null) {
            throw new StorageException(
                    StorageException.Kind.CANNOT_OPEN, "unable to open database file " + path + ": no such file");
        }
        return file;
    }

    @Override
    public void delete(String path) {
        MemoryFile file = files.remove(path);
        if (file != null) {
            file.unlink();
        }
    }

    @Override
    public void syncDirectory(String path) {}

    @Override
    public DataFile temporary() {
        return overflow != null ? overflow.temporary() : new MemoryFile("temporary file", null, 0);
    }
}
