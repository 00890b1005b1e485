package dev.gemel.tests.history;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Supplier;

/**
 * An endless seeded series of statements whose answers do not depend on the plan: every query is fully ordered, triggers
 * only add up, and a statement that can break a unique key takes its rows in a stated order.
 */
final class History {
    private static final int USERS = 120;
    private static final int ORDERS = 600;

    private static final List<String> STANDARD_INDEXES = List.of(
            "ON orders(amount)", "ON orders(amount DESC, note)", "ON users(score, name)", "ON tags(weight, tag)");
    private static final List<String> SQLITE_INDEXES =
            List.of("ON orders(amount) WHERE amount > 20", "ON orders(amount % 7)", "ON users(name COLLATE NOCASE)");

    private final Random random;
    private final boolean standard;
    private final List<String> indexes = new ArrayList<>(STANDARD_INDEXES);
    private final List<Integer> created = new ArrayList<>();
    private boolean inTransaction;
    private boolean hasSavepoint;

    /** With {@code standard}, only SQL that H2 reads as SQLite does. */
    History(long seed, boolean standard) {
        this.random = new Random(seed);
        this.standard = standard;
        if (!standard) {
            indexes.addAll(SQLITE_INDEXES);
        }
    }

    List<String> schema() {
        List<String> schema = new ArrayList<>(List.of(
                "CREATE TABLE users(id INTEGER PRIMARY KEY, name VARCHAR(20) UNIQUE,"
                        + " score INTEGER NOT NULL DEFAULT 5 CHECK (score < 95))",
                "CREATE TABLE orders(id INTEGER PRIMARY KEY, buyer INTEGER REFERENCES users(id)"
                        + " ON DELETE CASCADE ON UPDATE CASCADE, amount INTEGER, note VARCHAR(9000))",
                "CREATE INDEX by_buyer ON orders(buyer)",
                "CREATE TABLE tags(tag VARCHAR(20), item INTEGER, weight INTEGER, PRIMARY KEY (tag, item))"
                        + (standard ? "" : " WITHOUT ROWID"),
                "CREATE TABLE totals(slot INTEGER PRIMARY KEY, total INTEGER)"));
        if (!standard) {
            schema.add("INSERT INTO totals VALUES (-1, 0)");
            for (String event : List.of("INSERT", "DELETE")) {
                schema.add("CREATE TRIGGER on_" + event + " AFTER " + event
                        + " ON orders BEGIN UPDATE totals SET total =" + " total + ifnull("
                        + (event.equals("INSERT") ? "new" : "-old") + ".amount, 0) WHERE slot = -1; END");
            }
            schema.add("CREATE TRIGGER unlucky BEFORE UPDATE OF amount ON orders WHEN new.amount = 13"
                    + " BEGIN SELECT RAISE(ABORT, 'unlucky'); END");
        }
        return schema;
    }

    static List<String> wholeTables() {
        return List.of(
                "SELECT * FROM users ORDER BY id",
                "SELECT * FROM orders ORDER BY id DESC",
                "SELECT * FROM tags ORDER BY tag, item",
                "SELECT * FROM totals ORDER BY slot");
    }

    boolean inTransaction() {
        return inTransaction;
    }

    String next() {
        int roll = random.nextInt(100);
        if (roll < 8) {
            return transactionControl();
        } else if (roll < 11 && !inTransaction) {
            return toggleIndex();
        } else if (roll < 35) {
            return query();
        } else if (roll < 55 && !standard) {
            return sqliteWrite();
        }
        return roll < 82 ? "INSERT INTO " + rows() : change();
    }

    private String transactionControl() {
        if (!inTransaction) {
            inTransaction = true;
            return "BEGIN";
        } else if (random.nextBoolean()) {
            hasSavepoint = !hasSavepoint;
            return hasSavepoint ? "SAVEPOINT mark" : "ROLLBACK TO SAVEPOINT mark";
        }
        inTransaction = false;
        hasSavepoint = false;
        return random.nextInt(4) == 0 ? "ROLLBACK" : "COMMIT";
    }

    private String toggleIndex() {
        Integer index = random.nextInt(indexes.size());
        if (created.remove(index)) {
            return "DROP INDEX index" + index;
        }
        created.add(index);
        return "CREATE INDEX index" + index + " " + indexes.get(index);
    }

    private String rows() {
        return switch (random.nextInt(6)) {
            case 0 -> "users VALUES " + some(() -> below(USERS) + ", " + orNull(word(300)) + ", " + orNull(below(100)));
            case 1 -> "users(id, name) VALUES " + some(() -> below(USERS) + ", " + word(300));
            case 2, 3 -> "tags VALUES " + some(this::tag);
            default ->
                "orders VALUES "
                        + some(() -> below(ORDERS) + ", " + buyer() + ", " + orNull(below(50)) + ", " + note());
        };
    }

    private String change() {
        return switch (random.nextInt(10)) {
            case 0 -> "UPDATE users SET id = " + below(USERS) + " WHERE id = " + below(USERS);
            case 1 -> "UPDATE users SET name = " + orNull(word(300)) + " WHERE id = " + below(USERS);
            case 2 -> "UPDATE users SET score = score + " + below(9) + " WHERE " + range("score", 100, 6);
            case 3 -> "UPDATE orders SET amount = amount + 3 WHERE " + range("amount", 50, 8);
            case 4 ->
                "UPDATE orders SET note = " + note() + ", buyer = " + buyer() + " WHERE " + range("id", ORDERS, 20);
            case 5 -> "UPDATE tags SET weight = " + orNull(below(30)) + " WHERE tag = " + word(12);
            case 6 -> "DELETE FROM users WHERE " + range("id", USERS, 4);
            case 7 -> "DELETE FROM orders WHERE amount = " + below(60) + " OR " + range("id", ORDERS, 10);
            case 8 -> "DELETE FROM tags WHERE item IN (SELECT amount FROM orders WHERE buyer = " + below(USERS) + ")";
            default -> random.nextInt(30) == 0 ? "DELETE FROM tags" : "DELETE FROM tags WHERE weight = " + below(30);
        };
    }

    private String sqliteWrite() {
        return switch (random.nextInt(9)) {
            case 0, 1 -> "INSERT OR " + pick("IGNORE", "FAIL") + " INTO " + rows();
            case 2, 3 -> "REPLACE INTO " + rows();
            case 4 ->
                "INSERT INTO totals VALUES " + some(() -> below(20) + ", " + below(9))
                        + " ON CONFLICT(slot) DO UPDATE SET total = "
                        + pick(
                                "total + excluded.total",
                                "max(total, excluded.total)",
                                "excluded.total",
                                "total * 2 % 97");
            case 5 ->
                "INSERT INTO tags VALUES " + some(this::tag)
                        + " ON CONFLICT DO UPDATE SET weight = weight + 1 WHERE excluded.weight > weight";
            case 6 ->
                "INSERT INTO orders(buyer, amount) VALUES (" + buyer() + ", " + below(50) + ") RETURNING id, amount";
            case 7 ->
                "UPDATE OR " + pick("IGNORE", "REPLACE") + " users SET name = " + word(300) + " WHERE id = "
                        + below(USERS);
            default ->
                "UPDATE orders SET amount = score FROM users WHERE users.id = buyer AND " + range("score", 100, 3);
        };
    }

    private String query() {
        return switch (random.nextInt(9)) {
            case 0 -> "SELECT * FROM orders WHERE " + range("id", ORDERS, 30) + " ORDER BY id" + pick("", " DESC");
            case 1 -> "SELECT amount, id FROM orders WHERE amount > " + below(50) + " ORDER BY amount DESC, id LIMIT 9";
            case 2 -> "SELECT count(*), min(amount), max(amount), sum(length(note)) FROM orders";
            case 3 -> "SELECT id, score FROM users WHERE name >= " + word(300) + " ORDER BY name LIMIT 5";
            case 4 ->
                "SELECT u.id, count(o.id), sum(amount) FROM users u LEFT JOIN orders o ON buyer = u.id WHERE "
                        + range("score", 100, 20) + " GROUP BY u.id ORDER BY u.id";
            case 5 -> "SELECT item, weight FROM tags WHERE tag = " + word(12) + " ORDER BY item DESC";
            case 6 -> "SELECT DISTINCT tag FROM tags WHERE " + range("weight", 30, 4) + " ORDER BY tag";
            case 7 -> "SELECT id FROM orders WHERE amount % 7 = " + below(7) + " AND amount > 20 ORDER BY id";
            default -> wholeTables().get(random.nextInt(wholeTables().size()));
        };
    }

    private String tag() {
        return word(12) + ", " + below(80) + ", " + orNull(below(30));
    }

    /** Mostly a user who exists, so that the table fills. */
    private String buyer() {
        return random.nextInt(8) == 0 ? below(USERS) : "(SELECT min(id) FROM users WHERE id >= " + below(USERS) + ")";
    }

    /** Now and then longer than a page. */
    private String note() {
        return orNull("'" + below(1000).repeat(1 + random.nextInt(random.nextInt(12) == 0 ? 2500 : 12)) + "'");
    }

    private String some(Supplier<String> row) {
        StringJoiner rows = new StringJoiner("), (", "(", ")");
        for (int i = random.nextInt(4); i >= 0; i--) {
            rows.add(row.get());
        }
        return rows.toString();
    }

    private String range(String column, int limit, int width) {
        int low = random.nextInt(limit);
        return column + " BETWEEN " + low + " AND " + (low + random.nextInt(width));
    }

    private String word(int kinds) {
        return "'" + pick("w", "W") + below(kinds / 2) + "'";
    }

    private String orNull(String value) {
        return random.nextInt(12) == 0 ? "NULL" : value;
    }

    private String below(int limit) {
        return Integer.toString(random.nextInt(limit));
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
