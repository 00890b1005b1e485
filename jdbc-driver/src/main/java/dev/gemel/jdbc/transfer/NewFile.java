package dev.gemel.jdbc.transfer;

import dev.gemel.sql.SqlException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes a database file whole or not at all. It is filled under another name beside its own, synced, and renamed.
 * Threads and processes that want the same file take turns, and whoever has the turn deletes what a killed one left.
 */
final class NewFile {
    private static final String LOCK = "-making";
    private static final String DRAFT = "-making-";
    private static final long POLL_MILLIS = 20;

    /** Closing any descriptor of a file drops the process's lock on it, so only one thread may have it open. */
    private static final Set<Path> IN_THIS_JVM = ConcurrentHashMap.newKeySet();

    private NewFile() {}

    /** An empty file counts as missing, since it is what a program makes to reserve a name. */
    static boolean isMissing(Path file) {
        return file.toFile().length() == 0
                && !Files.isDirectory(file)
                && (!Files.exists(file) || !Files.exists(Path.of(file + "-wal")));
    }

    /**
     * Returns false, having done nothing, if the file is there by the time that it is this caller's turn.
     *
     * @param like the file whose permissions it gets; without one it is private
     * @param filling fills the empty file that it is given, and closes it
     */
    static boolean create(Path file, @Nullable Path like, Consumer<Path> filling) {
        try {
            Path real = Files.exists(file)
                    ? file.toRealPath()
                    : folderOf(file.toAbsolutePath()).toRealPath().resolve(file.getFileName());
            while (!IN_THIS_JVM.add(real)) {
                Thread.sleep(POLL_MILLIS);
            }
            try {
                return createInTurn(real, like, filling);
            } finally {
                IN_THIS_JVM.remove(real);
            }
        } catch (IOException e) {
            throw new SqlException(SqlException.Kind.CANNOT_OPEN, "cannot create " + file + ": " + e, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SqlException(SqlException.Kind.CANCELLED, "interrupted while another was making " + file, e);
        }
    }

    private static boolean createInTurn(Path file, @Nullable Path like, Consumer<Path> filling)
            throws IOException, InterruptedException {
        Path lockFile = Path.of(file + LOCK);
        for (; isMissing(file); Thread.sleep(POLL_MILLIS)) {
            // It is opened anew for each try, since its last holder deletes it.
            boolean held = false;
            try (RandomAccessFile opened = new RandomAccessFile(lockFile.toFile(), "rw");
                    FileLock lock = opened.getChannel().tryLock()) {
                held = lock != null;
                if (held) {
                    deleteDrafts(file);
                    return isMissing(file) && fill(file, like, filling);
                }
            } catch (OverlappingFileLockException e) {
                // Another class loader's copy of the driver has the turn.
            } finally {
                if (held) {
                    lockFile.toFile().delete();
                }
            }
        }
        return false;
    }

    private static void deleteDrafts(Path file) throws IOException {
        String start = file.getFileName() + DRAFT;
        try (DirectoryStream<Path> all = Files.newDirectoryStream(folderOf(file))) {
            for (Path other : all) {
                String name = other.getFileName().toString();
                if (name.startsWith(start) && name.substring(start.length()).matches("\\d+(-wal|-shm|-journal)?")) {
                    Files.deleteIfExists(other);
                }
            }
        }
    }

    private static boolean fill(Path file, @Nullable Path like, Consumer<Path> filling) throws IOException {
        Path draft = Files.createTempFile(folderOf(file), file.getFileName() + DRAFT, "");
        try {
            filling.accept(draft);
            PosixFileAttributeView view =
                    like == null ? null : Files.getFileAttributeView(like, PosixFileAttributeView.class);
            if (view != null) {
                Set<PosixFilePermission> permissions = view.readAttributes().permissions();
                permissions.add(PosixFilePermission.OWNER_READ);
                permissions.add(PosixFilePermission.OWNER_WRITE);
                Files.setPosixFilePermissions(draft, permissions);
            }
            sync(draft, StandardOpenOption.WRITE);
            if (!isMissing(file)) {
                throw new SqlException(
                        SqlException.Kind.CANNOT_OPEN, file + " was created by another connection during the copy");
            }
            // A deleted database may have left these, and they must not be taken for the new one's.
            for (String suffix : new String[] {"-wal", "-shm", "-journal"}) {
                Files.deleteIfExists(Path.of(file + suffix));
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            for (String suffix : new String[] {"", "-wal", "-shm"}) {
                Path.of(draft + suffix).toFile().delete();
            }
        }
        try {
            sync(folderOf(file), StandardOpenOption.READ);
        } catch (IOException e) {
            // Windows and some mounts cannot sync a folder.
        }
        return true;
    }

    /** Through the one kind of channel that an interrupt does not close. */
    private static void sync(Path path, StandardOpenOption access) throws IOException {
        try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(path, access)) {
            channel.force(true);
        }
    }

    private static Path folderOf(Path file) {
        return Objects.requireNonNullElse(file.getParent(), file);
    }
}
