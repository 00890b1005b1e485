package dev.gemel.tests.crash;

import static dev.gemel.tests.crash.SqlHistory.execute;
import static dev.gemel.tests.crash.SqlHistory.rows;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;

/** One client of an application that uses every feature at once, and what must hold in each of its snapshots. */
final class Workload {
    static final String SCHEMA = """
            CREATE TABLE cash(id INTEGER PRIMARY KEY, amount INT, note);
            CREATE TABLE bank(id INT PRIMARY KEY, amount INT) WITHOUT ROWID WITH (write_mode = blind);
            CREATE INDEX by_amount ON cash(amount) WITH (write_mode = blind);
            INSERT INTO cash SELECT value, 1000, NULL FROM generate_series(0, 499);
            INSERT INTO bank SELECT id, 1000 FROM cash;

            CREATE TABLE transfer(id INTEGER PRIMARY KEY AUTOINCREMENT, client INT);
            CREATE TABLE tally(client INT PRIMARY KEY, n INT) WITHOUT ROWID WITH (write_mode = blind);
            CREATE TRIGGER counting AFTER INSERT ON transfer BEGIN
                INSERT INTO tally VALUES (new.client, 1) ON CONFLICT DO UPDATE SET n = n + 1;
            END;

            CREATE TABLE document(id INTEGER PRIMARY KEY, size INT, body) WITH (write_mode = blind, compression = lz4);

            CREATE TABLE node(id INTEGER PRIMARY KEY, code UNIQUE ON CONFLICT REPLACE, weight,
                up REFERENCES node ON DELETE SET NULL ON UPDATE CASCADE);
            CREATE INDEX by_weight ON node(weight, up);
            CREATE TRIGGER leaving BEFORE DELETE ON node BEGIN
                UPDATE node SET weight = old.id + code WHERE id % 3 = old.id % 3;
            END;
            CREATE TRIGGER moving BEFORE UPDATE OF code ON node BEGIN
                UPDATE node SET weight = weight + 1 WHERE id = old.id;
            END;

            CREATE TABLE visit(token TEXT PRIMARY KEY, seen) WITH (expire_column = seen, expire_after = 1);
            CREATE TABLE click(token REFERENCES visit ON DELETE CASCADE) WITH (write_mode = blind);
            CREATE INDEX by_token ON click(token)""";

    /** All that a writer may change, in a few numbers. */
    static final String FINGERPRINT = """
            SELECT (SELECT sum(id * amount) FROM cash), (SELECT sum(id * amount) FROM bank), (SELECT count(*) FROM transfer),
                (SELECT total(size) FROM document), (SELECT total(id * weight) FROM node), (SELECT count(*) FROM click)""";

    private static final int ACCOUNTS = 500;
    private static final int DOCUMENTS = 400;
    private static final int TEXTS = 700;

    /** The transfers whose commit has returned. */
    int transfers;

    private final int client;
    private final Random random;

    Workload(int client, long seed) {
        this.client = client;
        this.random = new Random(seed * 100 + client);
    }

    static void checkInvariants(Connection connection) throws SQLException {
        assertEquals(List.of("1000000|0|0|0"), rows(connection, """
                SELECT (SELECT sum(amount) FROM cash) + (SELECT sum(amount) FROM bank),
                    (SELECT count(*) FROM transfer) - (SELECT coalesce(sum(n), 0) FROM tally),
                    (SELECT count(*) FROM document WHERE length(body) <> size),
                    (SELECT count(*) FROM click WHERE token NOT IN (SELECT token FROM visit))"""));
    }

    static void checkWhole(Connection connection) throws SQLException {
        checkInvariants(connection);
        assertEquals(List.of("ok"), rows(connection, "PRAGMA integrity_check"));
        assertEquals(List.of(), rows(connection, "PRAGMA foreign_key_check"));
    }

    /** Does one piece of work on a pool's connection. It may lose to another writer, and then nothing of it is left. */
    void step(Connection connection) throws SQLException {
        execute(
                connection,
                "PRAGMA write_mode = " + pick("declared", "declared", "declared", "btree", "blind", "auto"));
        try {
            switch (random.nextInt(10)) {
                case 0, 1, 2 -> transfer(connection);
                case 3, 4 -> rewriteDocuments(connection);
                case 5 -> changeNodes(connection);
                case 6 -> visit(connection);
                default -> query(connection);
            }
        } catch (SQLException e) {
            if (!"40001".equals(e.getSQLState())) {
                throw e;
            }
        } finally {
            if (!connection.getAutoCommit()) {
                connection.rollback();
                connection.setAutoCommit(true);
            }
        }
    }

    private void begin(Connection connection) throws SQLException {
        execute(connection, "PRAGMA transaction_mode = " + pick("deferred", "immediate", "concurrent"));
        connection.setAutoCommit(false);
    }

    /** The amount is read and then written, so a lost update shows in the sum. */
    private void transfer(Connection connection) throws SQLException {
        int from = random.nextInt(ACCOUNTS);
        int amount = random.nextInt(200) - 100;
        begin(connection);
        long has = Long.parseLong(
                rows(connection, "SELECT amount FROM cash WHERE id = " + from).get(0));
        execute(connection, "UPDATE cash SET amount = " + (has - amount) + " WHERE id = " + from);
        if (random.nextInt(5) == 0) {
            execute(connection, "SAVEPOINT s; UPDATE bank SET amount = 0 WHERE id < 50; ROLLBACK TO s");
        }
        execute(connection, "UPDATE bank SET amount = amount + " + amount + " WHERE id = " + random.nextInt(ACCOUNTS));
        execute(connection, "INSERT INTO transfer(client) VALUES (" + client + ")");
        if (random.nextInt(10) > 0) {
            connection.commit();
            transfers++;
        }
    }

    private void rewriteDocuments(Connection connection) throws SQLException {
        begin(connection);
        try (PreparedStatement replace = connection.prepareStatement("REPLACE INTO document VALUES (?, ?, ?)")) {
            for (int i = random.nextInt(30); i >= 0; i--) {
                byte[] body = new byte[random.nextInt(random.nextInt(50) == 0 ? 400_000 : 30_000)];
                random.nextBytes(body);
                replace.setInt(1, random.nextInt(DOCUMENTS));
                replace.setInt(2, body.length);
                replace.setBytes(3, body);
                replace.addBatch();
            }
            replace.executeBatch();
        }
        connection.commit();
    }

    private void changeNodes(Connection connection) throws SQLException {
        int id = random.nextInt(40);
        int other = random.nextInt(40);
        try {
            execute(
                    connection,
                    switch (random.nextInt(6)) {
                        case 0 -> "UPDATE node SET code = " + other + " WHERE id = " + id;
                        case 1 -> "UPDATE OR REPLACE node SET id = " + other + " WHERE id = " + id;
                        case 2 -> "DELETE FROM node WHERE id = " + id;
                        default ->
                            "INSERT INTO node VALUES (" + id + ", " + other + ", 1, (SELECT max(id) FROM node))"
                                    + " ON CONFLICT(id) DO UPDATE SET up = excluded.up";
                    });
        } catch (SQLException e) {
            if (!e.getSQLState().startsWith("23")) {
                throw e;
            }
        }
    }

    private void visit(Connection connection) throws SQLException {
        String token = "'" + client + "-" + random.nextLong() + "'";
        begin(connection);
        execute(connection, "INSERT INTO visit VALUES (" + token + ", unixepoch())");
        execute(connection, "INSERT INTO click SELECT " + token + " FROM generate_series(1, 5)");
        connection.commit();
    }

    /** Each query answers 1, and comes in more texts than a cache of plans holds. */
    private void query(Connection connection) throws SQLException {
        int id = random.nextInt(DOCUMENTS);
        String test = switch (random.nextInt(12)) {
            case 0 ->
                "(SELECT total(length(body)) FROM (SELECT body FROM document ORDER BY substr(body, 2, 9) LIMIT 300))"
                        + " <= (SELECT total(size) FROM document)";
            case 1, 2 -> "(SELECT sum(cash.amount + bank.amount) FROM cash JOIN bank ON +bank.id = +cash.id) = 1000000";
            case 3, 4 ->
                "NOT EXISTS (SELECT client, count(*) FROM transfer GROUP BY client EXCEPT SELECT * FROM tally)";
            case 5 -> "(SELECT count(*) FROM cash WHERE amount > -1e9) = " + ACCOUNTS;
            default -> "coalesce((SELECT length(body) = size FROM document WHERE id = " + id + "), 1)";
        };
        String sql = "SELECT " + test + " AS text" + random.nextInt(TEXTS);
        assertEquals(List.of("1"), rows(connection, sql), sql);
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
