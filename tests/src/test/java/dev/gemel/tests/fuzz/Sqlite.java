package dev.gemel.tests.fuzz;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Optional;
import org.sqlite.ProgressHandler;

/** A SQLite database in memory, which counts the steps of its virtual machine and can give up after so many. */
final class Sqlite extends ProgressHandler implements AutoCloseable {
    private static final int STEPS_PER_CALL = 50;

    private final Connection connection = DriverManager.getConnection("jdbc:sqlite::memory:");
    private long steps;
    private long maxSteps = Long.MAX_VALUE;

    Sqlite() throws SQLException {
        ProgressHandler.setHandler(connection, STEPS_PER_CALL, this);
    }

    @Override
    protected int progress() {
        steps += STEPS_PER_CALL;
        return steps > maxSteps ? 1 : 0;
    }

    Answer answer(String sql) {
        return answer(sql, Long.MAX_VALUE).orElseThrow();
    }

    /** Empty if the query takes more steps. Not for writes: giving one up would roll its transaction back. */
    Optional<Answer> answer(String sql, long maxSteps) {
        this.maxSteps = maxSteps;
        steps = 0;
        Answer answer = Answer.of(connection, sql);
        return steps > maxSteps ? Optional.empty() : Optional.of(answer);
    }

    /** Of the latest statement. */
    long steps() {
        return steps;
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
