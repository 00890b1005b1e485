package dev.gemel.tests.crash;

import dev.gemel.pager.IoMode;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.io.RangeLock;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * One directory, for one thread, that can be copied as a crash would leave it. Until they are synced, sectors, lengths
 * and directory entries may each come back in any state that they have had.
 */
final class SimulatedDisk {
    static final String TEMPORARY = "a temporary file";

    private record Lock(FileSystem process, SimulatedFile file, long position, int length, boolean shared) {}

    /** What each name has led to since the directory was synced, oldest first. Null is no file. */
    private final Map<String, List<SimulatedFile>> names = new TreeMap<>();

    private final Map<SimulatedFile, TreeMap<Long, ByteBuffer>> mappings = new HashMap<>();
    private final List<Lock> locks = new ArrayList<>();
    private final List<Handle> handles = new ArrayList<>();
    private Call.Observer observer = call -> true;

    void observe(Call.Observer value) {
        observer = value;
    }

    /** The disk under an identity of its own, which the pager takes for a separate process. */
    FileSystem newProcess() {
        return new View();
    }

    /** Others then see that process as dead, for as long as it does nothing. */
    void dropLocksOf(FileSystem process) {
        locks.removeIf(lock -> lock.process.equals(process));
    }

    /** The disk after all processes were killed: nothing is lost yet, and nothing more is synced. */
    SimulatedDisk afterKill() {
        SimulatedDisk after = new SimulatedDisk();
        names.forEach((name, files) -> {
            List<SimulatedFile> copies = new ArrayList<>();
            files.forEach(file -> copies.add(file == null ? null : file.copy()));
            after.names.put(name, copies);
        });
        return after;
    }

    SimulatedDisk afterPowerLoss(Random random) {
        SimulatedDisk after = new SimulatedDisk();
        names.forEach((name, files) -> {
            SimulatedFile file = files.get(random.nextInt(files.size()));
            if (file != null) {
                after.names.put(name, new ArrayList<>(List.of(file.afterPowerLoss(random))));
            }
        });
        return after;
    }

    /** The file of that name, or null. */
    SimulatedFile file(String name) {
        List<SimulatedFile> files = names.get(name);
        return files == null ? null : files.get(files.size() - 1);
    }

    /** Makes a name lead to a file, or with null to none. */
    void link(String name, SimulatedFile file) {
        if (!names.containsKey(name)) {
            names.put(name, new ArrayList<>());
            names.get(name).add(null);
        }
        names.get(name).add(file);
    }

    Set<String> list() {
        Set<String> existing = new TreeSet<>(names.keySet());
        existing.removeIf(name -> file(name) == null);
        return existing;
    }

    /** The handles and locks that are still held. */
    List<String> leaks() {
        List<String> leaks = new ArrayList<>();
        handles.forEach(handle -> leaks.add("a handle on " + handle.name));
        locks.forEach(lock -> leaks.add("a lock at " + Long.toHexString(lock.position)));
        return leaks;
    }

    private boolean announce(Call.Kind kind, String path) {
        return observer.allow(new Call(kind, path));
    }

    private final class View implements FileSystem {
        @Override
        public String realPath(String path) {
            return path;
        }

        @Override
        public boolean exists(String path) {
            return file(path) != null;
        }

        @Override
        public DataFile open(String path, boolean writable, IoMode mode) {
            announce(writable ? Call.Kind.OPEN_WRITABLE : Call.Kind.OPEN, path);
            if (!exists(path)) {
                if (!writable) {
                    throw new StorageException(
                            StorageException.Kind.CANNOT_OPEN,
                            "unable to open database file " + path + ": no such file");
                }
                link(path, new SimulatedFile());
            }
            return new Handle(this, path, file(path), writable);
        }

        @Override
        public void delete(String path) {
            announce(Call.Kind.DELETE, path);
            link(path, null);
        }

        @Override
        public void syncDirectory(String path) {
            if (announce(Call.Kind.SYNC_DIRECTORY, path)) {
                names.values().forEach(all -> all.subList(0, all.size() - 1).clear());
            }
        }

        @Override
        public DataFile temporary() {
            announce(Call.Kind.OPEN_WRITABLE, TEMPORARY);
            return new Handle(this, TEMPORARY, new SimulatedFile(), true);
        }
    }

    private final class Handle implements DataFile {
        private final FileSystem process;
        private final String name;
        private final SimulatedFile file;
        private final boolean writable;
        private boolean closed;

        Handle(FileSystem process, String name, SimulatedFile file, boolean writable) {
            this.process = process;
            this.name = name;
            this.file = file;
            this.writable = writable;
            handles.add(this);
        }

        private boolean enter(Call.Kind kind) {
            Call call = new Call(kind, name);
            if (closed || (!writable && (call.changesDisk() || kind == Call.Kind.LOCK_EXCLUSIVE))) {
                throw new AssertionError(call + " on a handle that is " + (closed ? "closed" : "read-only"));
            }
            return observer.allow(call);
        }

        @Override
        public String name() {
            return name;
        }

        @Override
        public int read(long position, byte[] into, int offset, int length) {
            enter(Call.Kind.READ);
            return file.read(position, into, offset, length);
        }

        @Override
        public void write(long position, byte[] from, int offset, int length) {
            try {
                enter(Call.Kind.WRITE);
            } catch (StorageException e) {
                // A write that fails may have got part of the way.
                file.write(position, from, offset, length / 2 & -SimulatedFile.SECTOR_BYTES);
                throw e;
            }
            file.write(position, from, offset, length);
        }

        @Override
        public long size() {
            enter(Call.Kind.SIZE);
            return file.size();
        }

        @Override
        public void truncate(long sizeBytes) {
            if (sizeBytes < file.size()) {
                enter(Call.Kind.TRUNCATE);
                file.truncate(sizeBytes);
                mapped().tailMap(sizeBytes).clear();
            }
        }

        @Override
        public void sync() {
            try {
                if (enter(Call.Kind.SYNC)) {
                    file.sync();
                }
            } catch (StorageException e) {
                file.failSync();
                throw e;
            }
        }

        /** Only the shm file is mapped, and it is never read as well, so a mapping has bytes of its own. */
        @Override
        public ByteBuffer map(long position, int length) {
            enter(Call.Kind.MAP);
            if (position + length > file.size()) {
                throw new AssertionError("a mapping past the end of " + name);
            }
            ByteBuffer mapping = mapped().computeIfAbsent(position, at -> ByteBuffer.allocate(length));
            return writable ? mapping.duplicate() : mapping.asReadOnlyBuffer();
        }

        private SortedMap<Long, ByteBuffer> mapped() {
            return mappings.computeIfAbsent(file, key -> new TreeMap<>());
        }

        @Override
        public RangeLock tryLock(long position, int length, boolean shared) {
            enter(shared ? Call.Kind.LOCK_SHARED : Call.Kind.LOCK_EXCLUSIVE);
            for (Lock held : locks) {
                boolean overlaps = held.position < position + length && position < held.position + held.length;
                if (held.file.equals(file) && overlaps && !(shared && held.shared)) {
                    return null;
                }
            }
            Lock lock = new Lock(process, file, position, length, shared);
            locks.add(lock);
            return () -> locks.remove(lock);
        }

        @Override
        public boolean isStillNamed() {
            return file.equals(file(name));
        }

        @Override
        public void close() {
            closed = true;
            handles.remove(this);
        }
    }
}
