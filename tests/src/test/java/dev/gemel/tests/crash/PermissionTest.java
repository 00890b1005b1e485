package dev.gemel.tests.crash;

import static dev.gemel.tests.crash.Rounds.connect;
import static dev.gemel.tests.crash.Rounds.execute;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.DiskFileSystem;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every file that holds a database's content is open to the database's users, and to no others. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "there a new file takes its rights from its folder")
class PermissionTest {
    private static final int NOBODY = 65534;

    @TempDir
    Path folder;

    private Path file;

    @BeforeEach
    void createAnEmptyFile() throws IOException {
        file = Files.createFile(folder.resolve("app.db"));
    }

    /** The last is more than the usual umask allows. */
    @ParameterizedTest
    @ValueSource(strings = {"rw-------", "rw-r-----", "rw-rw-rw-"})
    void theLogTheShmFileAndABackupGetTheDatabasesMode(String mode) throws Exception {
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(mode));
        try (Connection connection = connect(file, "synchronous=off")) {
            execute(connection, "CREATE TABLE t(x); VACUUM INTO '" + folder.resolve("backup.db") + "'");
            for (String name : List.of("app.db-wal", "app.db-shm", "backup.db")) {
                assertEquals(mode, modeOf(folder.resolve(name)), name);
            }
        }
    }

    @Test
    void aLogThatWasLeftOpenToAllIsNarrowed() throws Exception {
        Path log = Files.createFile(folder.resolve("app.db-wal"));
        Files.setPosixFilePermissions(log, PosixFilePermissions.fromString("rw-r--r--"));
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        try (Connection connection = connect(file, "synchronous=off")) {
            assertEquals("rw-------", modeOf(log));
        }
    }

    @Test
    void rootLeavesNoFileThatTheOwnerCannotOpen() throws Exception {
        assumeTrue(System.getProperty("user.name").equals("root"), "only root can give a file away");
        Files.setAttribute(file, "unix:uid", NOBODY);
        Files.setAttribute(file, "unix:gid", NOBODY);
        try (Connection connection = connect(file, "synchronous=off")) {
            for (String name : List.of("app.db-wal", "app.db-shm")) {
                assertEquals(
                        Files.readAttributes(file, "unix:uid,gid"),
                        Files.readAttributes(folder.resolve(name), "unix:uid,gid"));
            }
        }
    }

    @Test
    void aTemporaryFileIsPrivateAndHasNoName() throws IOException {
        assumeTrue(new File("/proc/self/fd").exists(), "this system does not list open files");
        try (DataFile temporary = DiskFileSystem.INSTANCE.temporary()) {
            List<String> modes = new ArrayList<>();
            for (File descriptor : new File("/proc/self/fd").listFiles()) {
                if (descriptor.exists()
                        && Files.readSymbolicLink(descriptor.toPath())
                                .toString()
                                .equals(temporary.name() + " (deleted)")) {
                    modes.add(modeOf(descriptor.toPath()));
                }
            }
            assertEquals(List.of("rw-------"), modes);
        }
    }

    private static String modeOf(Path path) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
    }
}
