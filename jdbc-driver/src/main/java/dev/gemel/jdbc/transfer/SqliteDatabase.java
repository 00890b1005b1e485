package dev.gemel.jdbc.transfer;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.value.Value;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A SQLite file as one end of a copy. It goes through plain JDBC, so any version of sqlite-jdbc will do. */
final class SqliteDatabase implements Database, AutoCloseable {
    private static final String DRIVER = "org.sqlite.JDBC";

    private final Path file;
    private final Connection connection;

    private SqliteDatabase(Path file, String uriKeys, Properties properties) {
        this.file = file;
        properties.setProperty("limit_sql_length", "1000000000");
        properties.setProperty("limit_column", "32767");
        try {
            connection = Objects.requireNonNull(
                    driver().connect("jdbc:sqlite:" + file.toAbsolutePath().toUri() + uriKeys, properties));
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    /** Opens a file so that it cannot be changed. Commits that are still in its log are seen. */
    static SqliteDatabase forReading(Path file) {
        Properties properties = new Properties();
        properties.setProperty("open_mode", "1");
        properties.setProperty("busy_timeout", "30000");
        // To read a file in WAL mode SQLite makes a log, unless it is told that nobody can be writing.
        Path folder = file.toAbsolutePath().getParent();
        boolean frozen = folder != null
                && !Files.isWritable(folder)
                && !Files.exists(Path.of(file + "-wal"))
                && !Files.exists(Path.of(file + "-journal"));
        return new SqliteDatabase(file, frozen ? "?immutable=1" : "", properties);
    }

    /** Opens a new file, which is of no use after a failure and is not synced. */
    static SqliteDatabase forFilling(Path file) {
        Properties properties = new Properties();
        properties.setProperty("journal_mode", "OFF");
        properties.setProperty("synchronous", "OFF");
        properties.setProperty("jdbc.get_generated_keys", "false");
        return new SqliteDatabase(file, "", properties);
    }

    /** By its name, since DriverManager shows only the drivers of this class's loader. */
    private static Driver driver() {
        Throwable failure = null;
        for (ClassLoader loader : new ClassLoader[] {
            SqliteDatabase.class.getClassLoader(), Thread.currentThread().getContextClassLoader()
        }) {
            try {
                return Class.forName(DRIVER, true, loader)
                        .asSubclass(Driver.class)
                        .getConstructor()
                        .newInstance();
            } catch (ReflectiveOperationException | LinkageError e) {
                failure = e;
            }
        }
        throw new SqlException(
                SqlException.Kind.CANNOT_OPEN,
                "reading or writing a SQLite file needs the dependency org.xerial:sqlite-jdbc on the class path",
                failure);
    }

    private SqlException failure(SQLException cause) {
        SqlException.Kind kind = switch (cause.getErrorCode() & 0xff) {
            case 5, 6 -> SqlException.Kind.BUSY;
            case 8, 14 -> SqlException.Kind.CANNOT_OPEN;
            case 10 -> SqlException.Kind.IO;
            case 11 -> SqlException.Kind.CORRUPT;
            case 13 -> SqlException.Kind.FULL;
            case 26 -> SqlException.Kind.NOT_A_DATABASE;
            default -> SqlException.Kind.ERROR;
        };
        boolean unfinished = cause.getErrorCode() == 8 && Files.exists(Path.of(file + "-journal"));
        return new SqlException(
                kind,
                unfinished
                        ? file + " has an unfinished transaction; open it once with SQLite, which rolls that back"
                        : "SQLite says of " + file + ": " + cause.getMessage(),
                cause);
    }

    @Override
    public void execute(String sql) {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    @Override
    public void read(String sql, Consumer<Value[]> consumer) {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            Value[] row = Value.array(rows.getMetaData().getColumnCount());
            while (rows.next()) {
                for (int i = 0; i < row.length; i++) {
                    read(rows, i + 1, row[i]);
                }
                consumer.accept(row);
            }
        } catch (SQLException e) {
            throw failure(e);
        }
    }

    private static void read(ResultSet rows, int column, Value into) throws SQLException {
        Object value = rows.getObject(column);
        if (value instanceof Integer small) {
            into.setLong(small);
        } else if (value instanceof String text && text.indexOf('\uFFFD') >= 0) {
            // Decoding may have replaced bytes. Having been read as text, they are now in UTF-8 even in a UTF-16 file.
            byte[] bytes = rows.getBytes(column);
            into.point(Value.TEXT, bytes, 0, bytes.length);
        } else {
            into.setObject(value);
        }
    }

    @Override
    public Loader load(CopiedColumns columns) {
        return new RowInserts(columns);
    }

    /** Text that is not UTF-8 cannot be a Java string, so a row that has some takes a statement which casts its bytes. */
    private final class RowInserts implements Loader {
        private final CopiedColumns columns;
        private @Nullable PreparedStatement plain;
        private @Nullable PreparedStatement casting;

        RowInserts(CopiedColumns columns) {
            this.columns = columns;
        }

        @Override
        public void add(Value[] row) {
            try {
                plain = plain != null ? plain : prepare("?");
                for (int i = 0; i < row.length; i++) {
                    Object value = row[i].toObject();
                    if (value instanceof String text && text.indexOf('\uFFFD') >= 0 && !isUtf8(row[i])) {
                        addCasting(row);
                        return;
                    }
                    plain.setObject(i + 1, value);
                }
                plain.executeUpdate();
            } catch (SQLException e) {
                throw failure(e);
            }
        }

        private void addCasting(Value[] row) throws SQLException {
            casting = casting != null ? casting : prepare("coalesce(CAST(? AS TEXT), ?)");
            for (int i = 0; i < row.length; i++) {
                boolean text = row[i].type() == Value.TEXT;
                casting.setObject(2 * i + 1, text ? row[i].asBytes() : null);
                casting.setObject(2 * i + 2, text ? null : row[i].toObject());
            }
            casting.executeUpdate();
        }

        private PreparedStatement prepare(String value) throws SQLException {
            return connection.prepareStatement(columns.insert(value));
        }

        @Override
        public void finish() {
            try (PreparedStatement first = plain;
                    PreparedStatement second = casting) {
                // Both are closed. After a failure, closing the connection does it.
            } catch (SQLException e) {
                throw failure(e);
            }
        }
    }

    private static boolean isUtf8(Value text) {
        try {
            StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(text.array(), text.offset(), text.length()));
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw failure(e);
        }
    }
}
