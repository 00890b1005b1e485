package dev.gemel.jdbc.transfer;

import dev.gemel.pager.StorageException;
import dev.gemel.sql.DateSettings;
import dev.gemel.sql.Setting;
import dev.gemel.sql.Settings;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.session.BulkAccess;
import dev.gemel.sql.session.Inspection;
import dev.gemel.sql.session.LocalSession;
import dev.gemel.sql.user.UserDefinitions;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Import, export, backup and restore. Each is all or nothing, and none changes its source. */
public final class Transfer {
    private static final CopyListener SILENT = new CopyListener() {};

    /** The first three bytes of SQLite's log. */
    private static final String LOG_MAGIC = "7\177\6";

    private static final String FILE_MAGIC = "SQLite format 3\0";

    private Transfer() {}

    /**
     * Whether a file is SQLite's, as an empty one is. This is asked before SQLite sees it, since that would take a Gemel
     * database's log for its own. A log answers if it can: closing the file itself drops this process's locks on it.
     */
    public static boolean isSqliteFile(Path file) {
        try {
            Path log = Path.of(file + "-wal");
            if (Files.isRegularFile(log) && startOf(log).startsWith(LOG_MAGIC)) {
                return true;
            }
            String start = startOf(file);
            return start.isEmpty() || start.equals(FILE_MAGIC);
        } catch (IOException e) {
            throw new SqlException(SqlException.Kind.CANNOT_OPEN, "cannot read " + e.getMessage(), e);
        }
    }

    private static String startOf(Path file) throws IOException {
        try (InputStream in = new FileInputStream(file.toFile())) {
            return new String(in.readNBytes(FILE_MAGIC.length()), StandardCharsets.ISO_8859_1);
        }
    }

    /** Does what {@code import_from} asks for a file. */
    public static void importIfMissing(String source, String target, Settings dateKeys, List<String> warnings) {
        if (NewFile.isMissing(path(target)) && exists(source, warnings)) {
            importFile(path(source), path(target), dateKeys, SILENT);
        }
    }

    /** Likewise for a database in memory. */
    public static void importIfEmpty(String source, LocalSession target, Settings dateKeys, List<String> warnings) {
        if (isEmpty(target) && exists(source, warnings)) {
            try (SqliteDatabase from = openSqlite(path(source))) {
                target.execute("BEGIN IMMEDIATE");
                if (isEmpty(target)) {
                    fill(target, from, dates -> dates.orSqliteJdbc(dateKeys), SILENT);
                }
                target.commit();
            }
        }
    }

    private static boolean isEmpty(LocalSession session) {
        Schema main = session.catalog().main();
        return main.tables().isEmpty() && main.views().isEmpty();
    }

    private static boolean exists(String source, List<String> warnings) {
        // A folder that cannot be searched does not show that the file is missing.
        boolean missing = Files.notExists(path(source));
        if (missing) {
            warnings.add("import_from: " + source + " does not exist, so the database is new and empty");
        }
        return !missing;
    }

    /**
     * Copies a SQLite file into a Gemel database that does not exist yet.
     *
     * @param keys the database's URL keys, as {@code key=value}, of which those for dates are stored
     */
    public static void importSqlite(String source, String target, List<String> keys, CopyListener progress)
            throws SQLException {
        checked(() -> {
            Settings settings = Settings.defaults();
            for (String pair : keys) {
                String[] parts = pair.split("=", 2);
                Setting key = Setting.find(parts[0].trim());
                settings = key == null || parts.length < 2 ? settings : settings.with(key, parts[1]);
            }
            if (!importFile(path(source), path(target), settings, progress)) {
                throw alreadyExists(target);
            }
        });
    }

    private static boolean importFile(Path source, Path target, Settings dateKeys, CopyListener progress) {
        return NewFile.create(target, source, draft -> {
            Settings quick = Settings.defaults().with(Setting.SYNCHRONOUS, "OFF");
            try (SqliteDatabase from = openSqlite(source);
                    LocalSession session = new LocalSession(draft.toString(), quick)) {
                session.execute("BEGIN IMMEDIATE");
                fill(session, from, dates -> dates.orSqliteJdbc(dateKeys), progress);
                progress.status("writing the file");
                session.commit();
            }
            if (Files.exists(Path.of(draft + "-wal"))) {
                throw new SqlException(SqlException.Kind.IO, "the log of " + draft + " could not be copied into it");
            }
        });
    }

    /** Opens it in a transaction, so that all tables come from one state. */
    private static SqliteDatabase openSqlite(Path file) {
        if (!isSqliteFile(file)) {
            throw new SqlException(
                    SqlException.Kind.NOT_A_DATABASE,
                    file + " is not a SQLite database, or is encrypted; a dump loads with: gemel NEW-FILE < DUMP");
        }
        SqliteDatabase database = SqliteDatabase.forReading(file);
        try {
            database.execute("BEGIN");
        } catch (RuntimeException e) {
            database.close();
            throw e;
        }
        return database;
    }

    private static void fill(
            LocalSession target, Database source, UnaryOperator<DateSettings> dates, CopyListener progress) {
        new DatabaseCopy(source, new GemelDatabase(target), progress).run();
        new BulkAccess(target).storeDates(dates.apply(new Inspection(target).storedDates()));
    }

    /** Copies a connection's database into a SQLite file that does not exist yet. */
    public static void exportSqlite(Connection source, String target, CopyListener progress) throws SQLException {
        LocalSession session = (LocalSession) source.unwrap(UserDefinitions.class);
        session.lock().lock();
        try {
            checked(() -> {
                if (!NewFile.create(path(target), fileOf(session), draft -> export(session, draft, progress))) {
                    throw alreadyExists(target);
                }
            });
        } finally {
            session.lock().unlock();
        }
    }

    private static void export(LocalSession session, Path file, CopyListener progress) {
        session.savepoint("gemel_export");
        try (SqliteDatabase to = SqliteDatabase.forFilling(file)) {
            to.execute("PRAGMA ignore_check_constraints = on");
            to.execute("BEGIN");
            new DatabaseCopy(new GemelDatabase(session), to, progress).run();
            to.execute("COMMIT");
        } finally {
            session.release("gemel_export");
        }
    }

    private static @Nullable Path fileOf(LocalSession session) {
        String file =
                new GemelDatabase(session).query("PRAGMA database_list").get(0).get(2);
        return file.isEmpty() ? null : path(file);
    }

    /** {@code backup to}: makes a new file, or replaces the content of a Gemel database, which may be open elsewhere. */
    public static void backup(LocalSession source, String database, String target) {
        BulkAccess access = new BulkAccess(source);
        if (access.isWriting()) {
            throw new SqlException(
                    SqlException.Kind.TRANSACTION, "cannot back up within a transaction that has written");
        }
        Path file = path(target);
        if (NewFile.isMissing(file)) {
            access.backup(database, target);
            return;
        }
        requireMain(database, "a backup over an existing file");
        if (isSqliteFile(file)) {
            throw new SqlException(
                    SqlException.Kind.CANNOT_OPEN,
                    target + " is a SQLite file, and a backup is in Gemel's format; delete it or choose another name");
        }
        Settings settings =
                Settings.defaults().with(Setting.BUSY_TIMEOUT, source.settings().get(Setting.BUSY_TIMEOUT));
        try (LocalSession other = new LocalSession(file.toAbsolutePath().toString(), settings)) {
            access.lendDefinitions(other);
            replaceByGemel(other, source);
        }
    }

    /** {@code restore from}: replaces the database's content by that of a Gemel or SQLite file. */
    public static void restore(LocalSession target, String database, String source) {
        requireMain(database, "restoring");
        if (target.inTransaction()) {
            throw new SqlException(SqlException.Kind.TRANSACTION, "cannot restore within a transaction");
        }
        Path file = path(source);
        if (isSqliteFile(file)) {
            try (SqliteDatabase from = openSqlite(file)) {
                replace(target, from, dates -> dates.orSqliteJdbc(target.settings()));
            }
            return;
        }
        try (LocalSession other = new LocalSession(
                file.toAbsolutePath().toString(), Settings.defaults().with(Setting.READ_ONLY, "true"))) {
            new BulkAccess(target).lendDefinitions(other);
            replaceByGemel(target, other);
        }
    }

    private static void requireMain(String database, String action) {
        if (!Names.same(database, "main")) {
            throw SqlException.unsupported(action + " of a database other than main");
        }
    }

    private static void replaceByGemel(LocalSession target, LocalSession source) {
        boolean begins = !source.inTransaction();
        if (begins) {
            source.execute("BEGIN DEFERRED");
        }
        try {
            replace(target, new GemelDatabase(source), unused -> new Inspection(source).storedDates());
        } finally {
            if (begins) {
                source.rollback();
            }
        }
    }

    private static void replace(LocalSession target, Database source, UnaryOperator<DateSettings> dates) {
        // With them on, dropping a table would first delete its rows.
        String foreignKeys = target.settings().get(Setting.FOREIGN_KEYS);
        target.execute("PRAGMA foreign_keys = off");
        try {
            target.execute("BEGIN IMMEDIATE");
            for (List<String> object : new GemelDatabase(target)
                    .query("SELECT type, name FROM main.sqlite_master WHERE type IN ('table', 'view')"
                            // A table cannot be dropped while a virtual one follows it.
                            + " ORDER BY sql NOT LIKE 'CREATE VIRTUAL%'")) {
                if (!object.get(1).equals(Schema.SEQUENCE)) {
                    target.execute("DROP " + object.get(0) + " main." + Names.quote(object.get(1)));
                }
            }
            Catalog catalog = target.catalog();
            for (List<String> object : source.query("SELECT name FROM main.sqlite_master")) {
                String name = object.get(0);
                // A definition's text would be taken to mean that one.
                if (!Names.isReserved(name)
                        && (catalog.temp().table(name) != null || catalog.temp().view(name) != null)) {
                    throw SqlException.error("cannot restore " + name + " while a TEMP table or view has its name");
                }
            }
            fill(target, source, dates, SILENT);
            target.commit();
        } finally {
            target.rollback();
            target.execute("PRAGMA foreign_keys = " + foreignKeys);
        }
    }

    private static SqlException alreadyExists(String file) {
        return new SqlException(SqlException.Kind.CANNOT_OPEN, file + " already exists");
    }

    private static Path path(String name) {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new SqlException(SqlException.Kind.CANNOT_OPEN, "unable to open database: " + e.getMessage(), e);
        }
    }

    /** For the shell, which knows only JDBC's exceptions. */
    private static void checked(Runnable work) throws SQLException {
        try {
            work.run();
        } catch (SqlException | StorageException e) {
            throw checked(e);
        }
    }

    static SQLException checked(RuntimeException thrown) {
        SqlException failure =
                thrown instanceof StorageException storage ? SqlException.of(storage) : (SqlException) thrown;
        return new SQLException(
                failure.getMessage(), failure.kind().sqlState(), failure.kind().code(), failure);
    }
}
