package dev.gemel.jdbc;

import dev.gemel.jdbc.transfer.Transfer;
import dev.gemel.sql.DateSettings;
import dev.gemel.sql.Setting;
import dev.gemel.sql.Settings;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.session.LocalSession;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** What a URL and properties ask for, and the opening of it. One with only Gemel's own keys loads no other class. */
final class ConnectionRequest {
    private final String address;
    private Settings settings = Settings.defaults();

    /** The date keys that came as properties, which sqlite-jdbc's configuration always includes. */
    private Settings suggestedDates = Settings.defaults();

    private @Nullable SqliteKeys sqliteKeys;

    /** Takes the URL without its prefix. */
    ConnectionRequest(String url, @Nullable Properties properties) {
        int query = queryStart(url);
        address = query < 0 ? url : url.substring(0, query);
        if (properties != null) {
            addProperties(properties);
        }
        for (int start = query + 1; start > 0; ) {
            int end = url.indexOf('&', start);
            String pair = url.substring(start, end < 0 ? url.length() : end);
            int equals = pair.indexOf('=');
            if (equals >= 0) {
                addKey(pair.substring(0, equals).trim(), pair.substring(equals + 1));
            } else if (!pair.isBlank()) {
                addKey(pair.trim(), "");
            }
            start = end + 1;
        }
    }

    /** A {@code ?} is part of the path if what follows it is no key: there is a dot or a slash, and no {@code =}. */
    private static int queryStart(String url) {
        int at = url.indexOf('?');
        while (at >= 0) {
            int next = url.indexOf('?', at + 1);
            String after = url.substring(at + 1, next < 0 ? url.length() : next);
            boolean inPath = after.indexOf('=') < 0
                    && (next >= 0 || after.indexOf('.') >= 0 || after.indexOf('/') >= 0 || after.indexOf('\\') >= 0);
            if (!inPath) {
                break;
            }
            at = next;
        }
        return at;
    }

    private void addProperties(Properties properties) {
        if (properties.get("settings") instanceof Settings given) {
            settings = given;
        }
        for (String key : properties.stringPropertyNames()) {
            addProperty(key, properties.getProperty(key));
        }
        for (Map.Entry<Object, Object> property : properties.entrySet()) {
            if (!(property.getKey() instanceof String && property.getValue() instanceof String)) {
                addProperty(property.getKey().toString(), property.getValue().toString());
            }
        }
    }

    private void addProperty(String key, String value) {
        Setting setting = Setting.find(key);
        if (setting != null && DateSettings.KEYS.contains(setting)) {
            suggestedDates = suggestedDates.with(setting, value);
        } else if (setting != null) {
            settings = settings.with(setting, value);
        } else if (!key.equals("user") && !key.equals("password")) {
            sqliteKeys().add(key, value.trim());
        }
    }

    private void addKey(String key, String value) {
        if (Setting.find(key) != null
                || !(sqliteKeys().add(key, value.trim()) || sqliteKeys().addUriKey(key, value.trim()))) {
            settings = settings.with(key, value);
        }
    }

    private SqliteKeys sqliteKeys() {
        if (sqliteKeys == null) {
            sqliteKeys = new SqliteKeys();
        }
        return sqliteKeys;
    }

    Settings settings() {
        return sqliteKeys != null && sqliteKeys.readOnly ? settings.with(Setting.READ_ONLY, "true") : settings;
    }

    JdbcConnection open(String url) throws SQLException {
        if (address.isBlank()) {
            throw Errors.misuse(
                    "the URL names no database: use jdbc:gemel:PATH, jdbc:gemel::memory: or jdbc:gemel:mem:NAME");
        }
        settings = settings();
        String location = address;
        if (sqliteKeys != null || address.startsWith("file:")) {
            location = SqliteAddress.locate(address, sqliteKeys());
        }
        if (sqliteKeys == null
                && !location.startsWith(Resources.PREFIX)
                && !settings.isGiven(Setting.IMPORT_FROM)
                && !DateSettings.areGiven(settings)
                && !DateSettings.areGiven(suggestedDates)) {
            return new JdbcConnection(url, new LocalSession(location, settings), null);
        }
        return openInSteps(url, location);
    }

    private JdbcConnection openInSteps(String url, String given) throws SQLException {
        List<String> warnings = new ArrayList<>();
        Settings dateKeys = suggestedDates;
        for (Setting key : DateSettings.KEYS) {
            dateKeys = settings.isGiven(key) ? dateKeys.with(key, settings.get(key)) : dateKeys;
        }
        String location = given;
        Path scratch = null;
        if (location.startsWith(Resources.PREFIX) && !SqliteAddress.exists(location)) {
            Resources.Found found = Resources.find(location, dateKeys);
            location = found.database().toString();
            scratch = found.scratch();
            if (found.readOnly()) {
                settings = settings.with(Setting.READ_ONLY, "true");
                warnings.add(given + " is a SQLite file, so this connection reads a copy of it and cannot write");
            }
        }
        LocalSession session = null;
        try {
            String source = settings.get(Setting.IMPORT_FROM);
            boolean inMemory = SqliteAddress.isInMemory(location);
            if (!source.isEmpty() && !inMemory) {
                Transfer.importIfMissing(source, location, dateKeys, warnings);
            }
            if (!inMemory && sqliteKeys().mustExist && !SqliteAddress.exists(location)) {
                throw new SqlException(
                        SqlException.Kind.CANNOT_OPEN, "unable to open database file: " + location + " does not exist");
            }
            session = new LocalSession(location, settings);
            if (!source.isEmpty() && inMemory) {
                Transfer.importIfEmpty(source, session, dateKeys, warnings);
            }
            DateKeys.apply(session, suggestedDates, warnings);
            sqliteKeys().applyTo(session);
        } catch (RuntimeException | Error e) {
            try {
                if (session != null) {
                    session.close();
                }
            } finally {
                if (scratch != null) {
                    Resources.discard(scratch);
                }
            }
            throw e;
        }
        JdbcConnection connection = new JdbcConnection(url, session, scratch);
        for (String warning : warnings) {
            connection.warn(warning);
        }
        return connection;
    }
}
