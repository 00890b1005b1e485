package dev.gemel.jdbc;

import dev.gemel.sql.Setting;
import dev.gemel.sql.Settings;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.ArrayList;
import java.util.List;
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
     * Keys in the URL override properties. Properties that neither Gemel nor sqlite-jdbc knows are ignored, since pools
     * and tools add their own. The property {@code settings} may hold a {@link Settings} to start from, for what no key
     * can set.
     */
    @Override
    public @Nullable Connection connect(String url, @Nullable Properties properties) throws SQLException {
        if (!acceptsURL(url)) {
            return null;
        }
        try {
            return new ConnectionRequest(url.substring(PREFIX.length()), properties).open(url);
        } catch (RuntimeException | VirtualMachineError e) {
            throw Errors.translate(e);
        }
    }

    @Override
    public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties properties) throws SQLException {
        try {
            String address = url != null && acceptsURL(url) ? url.substring(PREFIX.length()) : "";
            Settings settings = new ConnectionRequest(address, properties).settings();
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
