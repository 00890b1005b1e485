package dev.gemel.jdbc;

import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** A data source that opens a new connection for each request. Put a pool in front of it if you want one. */
public final class GemelDataSource extends Unwrappable implements javax.sql.DataSource {
    private volatile @Nullable String url;
    private volatile @Nullable PrintWriter logWriter;
    private volatile int loginTimeoutSeconds;

    public GemelDataSource() {}

    public GemelDataSource(String url) {
        this.url = url;
    }

    public @Nullable String getUrl() {
        return url;
    }

    public void setUrl(String url) {
        this.url = url;
    }

    @Override
    public Connection getConnection() throws SQLException {
        Connection connection = new Driver().connect(Errors.required(url, "URL"), null);
        if (connection == null) {
            throw Errors.misuse("not a jdbc:gemel: URL: " + url);
        }
        return connection;
    }

    /** Ignores the user and password. */
    @Override
    public Connection getConnection(String user, String password) throws SQLException {
        return getConnection();
    }

    @Override
    public @Nullable PrintWriter getLogWriter() {
        return logWriter;
    }

    @Override
    public void setLogWriter(@Nullable PrintWriter writer) {
        logWriter = writer;
    }

    @Override
    public int getLoginTimeout() {
        return loginTimeoutSeconds;
    }

    @Override
    public void setLoginTimeout(int seconds) {
        loginTimeoutSeconds = seconds;
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw Errors.unsupported("logging");
    }
}
