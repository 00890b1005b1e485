package dev.gemel.jdbc;

import dev.gemel.sql.Setting;
import dev.gemel.sql.Settings;
import dev.gemel.sql.session.LocalSession;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The driver for {@code jdbc:gemel:PATH[?key=value&…]}, {@code jdbc:gemel::memory:} and {@code jdbc:gemel:mem:NAME}. */
public final class Driver implements java.sql.Driver {
    static final int MAJOR_VERSION = 0;
    static final int MINOR_VERSION = 1;
    private static final String PREFIX = "jdbc:gemel:";

    static {
        try {
            DriverManager.registerDriver(new Driver());
        } catch (SQLException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    public Driver() {}

    @Override
    public boolean acceptsURL(String url) throws SQLException {
        return Errors.required(url, "URL").regionMatches(true, 0, PREFIX, 0, PREFIX.length());
    }

    /**
     * Keys in the URL override properties. Unknown properties are ignored, since pools and tools add their own. The
     * property {@code settings} may hold a {@link Settings} to start from, for what no key can set.
     */
    @Override
    public @Nullable Connection connect(String url, @Nullable Properties properties) throws SQLException {
        if (!acceptsURL(url)) {
            return null;
        }
        int query = url.indexOf('?');
        String location = url.substring(PREFIX.length(), query < 0 ? url.length() : query);
        if (location.isBlank()) {
            throw Errors.misuse(
                    "the URL names no database: use jdbc:gemel:PATH, jdbc:gemel::memory: or jdbc:gemel:mem:NAME");
        }
        try {
            return new JdbcConnection(url, new LocalSession(location, settings(url, properties)));
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        }
    }

    private static Settings settings(String url, @Nullable Properties properties) {
        Settings settings = Settings.defaults();
        if (properties != null) {
            if (properties.get("settings") instanceof Settings given) {
                settings = given;
            }
            for (String key : properties.stringPropertyNames()) {
                settings = withProperty(settings, key, properties.getProperty(key));
            }
            for (Map.Entry<Object, Object> property : properties.entrySet()) {
                settings = withProperty(
                        settings,
                        property.getKey().toString(),
                        property.getValue().toString());
            }
        }
        for (int start = url.indexOf('?') + 1; start > 0; start = url.indexOf('&', start) + 1) {
            int end = url.indexOf('&', start);
            String pair = url.substring(start, end < 0 ? url.length() : end);
            int equals = pair.indexOf('=');
            if (equals >= 0) {
                settings = settings.with(pair.substring(0, equals).trim(), pair.substring(equals + 1));
            } else if (!pair.isBlank()) {
                settings = settings.with(pair.trim(), "");
            }
        }
        return settings;
    }

    private static Settings withProperty(Settings settings, String key, String value) {
        Setting setting = Setting.find(key);
        return setting == null ? settings : settings.with(setting, value);
    }

    @Override
    public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties properties) throws SQLException {
        try {
            Settings settings = settings(url == null ? "" : url, properties);
            List<DriverPropertyInfo> all = new ArrayList<>();
            for (Setting setting : Setting.values()) {
                DriverPropertyInfo info = new DriverPropertyInfo(setting.key(), settings.get(setting));
                info.description = setting.description();
                if (!setting.choices().isEmpty()) {
                    info.choices = setting.choices().toArray(new String[0]);
                }
                all.add(info);
            }
            return all.toArray(new DriverPropertyInfo[0]);
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        }
    }

    @Override
    public int getMajorVersion() {
        return MAJOR_VERSION;
    }

    @Override
    public int getMinorVersion() {
        return MINOR_VERSION;
    }

    @Override
    public boolean jdbcCompliant() {
        return false;
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw Errors.unsupported("logging");
    }
}
