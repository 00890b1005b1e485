package dev.gemel.tests.bench;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.List;
import java.util.Locale;

/** Warm queries that read all of a table. A million rows ask for a table of two million. */
final class ScanSuite {
    private record Scan(String name, String sql) {}

    /** Those with large results sum them up, so that the engine is measured and not its driver; but for the sort. */
    private static final List<Scan> SCANS = List.of(
            new Scan("sum", "SELECT sum(amount), max(quantity) FROM sales"),
            new Scan(
                    "arithmetic",
                    "SELECT sum(price * quantity), avg(amount - coalesce(discount, 0)), count(discount) FROM sales"),
            new Scan(
                    "filter",
                    "SELECT count(*), sum(price) FROM sales WHERE amount BETWEEN 200000 AND 300000 AND quantity < 24"),
            new Scan(
                    "case",
                    "SELECT sum(CASE WHEN quantity > 40 THEN amount WHEN discount IS NULL THEN 1 ELSE discount END),"
                            + " sum(CASE status WHEN 'paid' THEN 1 WHEN 'returned' THEN -1 ELSE 0 END) FROM sales"),
            new Scan(
                    "in",
                    "SELECT count(*), sum(amount) FROM sales"
                            + " WHERE region IN (2, 3, 5, 7, 11, 13) OR status IN ('returned', 'lost')"),
            new Scan(
                    "few-groups",
                    "SELECT status, region, count(*), sum(amount), avg(price) FROM sales GROUP BY 1, 2 ORDER BY 1, 2"),
            new Scan(
                    "many-groups",
                    "SELECT customer, count(*), sum(amount) FROM sales GROUP BY customer ORDER BY 3 DESC, 1 LIMIT 20"),
            new Scan(
                    "text-groups",
                    "SELECT count(*), max(n), min(mail) FROM (SELECT mail, count(*) AS n FROM sales GROUP BY mail)"),
            new Scan("count-distinct", "SELECT count(DISTINCT customer), count(DISTINCT product) FROM sales"),
            new Scan("distinct", "SELECT count(*) FROM (SELECT DISTINCT region, status, product FROM sales)"),
            new Scan(
                    "join",
                    "SELECT segment, count(*), sum(amount) FROM sales JOIN customers c ON c.id = customer"
                            + " GROUP BY segment ORDER BY segment"),
            new Scan(
                    "star-join",
                    "SELECT category, sum(quantity * weight) FROM sales JOIN products ON code = product"
                            + " LEFT JOIN customers c ON c.id = customer WHERE weight < 50 AND c.country IS DISTINCT FROM 3"
                            + " GROUP BY category ORDER BY category"),
            new Scan(
                    "semi-join",
                    "SELECT count(*), sum(amount) FROM sales"
                            + " WHERE customer IN (SELECT id FROM customers WHERE country < 10)"),
            new Scan("top", "SELECT id, amount, note FROM sales ORDER BY amount DESC, id LIMIT 100"),
            new Scan("like", "SELECT count(*) FROM sales WHERE note LIKE '%depot 1%' AND mail NOT LIKE '%.org'"),
            new Scan(
                    "text",
                    "SELECT upper(substr(mail, instr(mail, '@') + 1)), sum(length(note)),"
                            + " max(replace(status, 'e', '')) FROM sales GROUP BY 1 ORDER BY 1"),
            new Scan(
                    "dates",
                    "SELECT strftime('%Y-%m', {sold}), count(*), sum(amount) FROM sales"
                            + " WHERE strftime('%w', {sold}) <> '0' GROUP BY 1 ORDER BY 1"),
            new Scan(
                    "json",
                    "SELECT details ->> '$.channel', sum(CAST(details ->> '$.box.width' AS INTEGER)) FROM sales"
                            + " GROUP BY 1 ORDER BY 1"),
            new Scan(
                    "except",
                    "SELECT count(*) FROM (SELECT customer FROM sales WHERE region < 10"
                            + " EXCEPT SELECT customer FROM sales WHERE status = 'returned')"),
            new Scan("sort", "SELECT id FROM sales ORDER BY price DESC, amount, id"));

    static final List<String> NAMES =
            SCANS.stream().map(scan -> "scan-" + scan.name()).toList();

    private final Trial trial;
    private final int rows;

    ScanSuite(Trial trial) {
        this.trial = trial;
        rows = 2 * trial.data().rows();
    }

    void run() throws Exception {
        trial.loadOnce(connection -> new SalesTables(trial.engine(), trial.data(), rows).load(connection));
        double logSum = 0;
        int count = 0;
        try (Connection connection = trial.connect()) {
            for (Scan scan : SCANS) {
                String name = "scan-" + scan.name();
                if (trial.focus().includes(name)) {
                    // Every engine stores the time as text, which DuckDB does not convert unasked.
                    String sql = scan.sql()
                            .replace("{sold}", trial.engine() == Engine.DUCKDB ? "CAST(sold AS TIMESTAMP)" : "sold");
                    double nanos = trial.warmNanos(name, () -> digest(connection, sql)) / (double) rows;
                    trial.figure(name + ".ns", nanos);
                    logSum += Math.log(nanos);
                    count++;
                }
            }
        }
        if (count == SCANS.size()) {
            trial.figure("scan-geometric-mean.ns", Math.exp(logSum / count));
        }
    }

    /** The same whichever Java type a driver gives a number. Reals are rounded, as averages differ in the last bit. */
    private static long digest(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            boolean[] whole = new boolean[result.getMetaData().getColumnCount()];
            long digest = 0;
            for (long row = 0; result.next(); row++) {
                for (int i = 0; i < whole.length; i++) {
                    if (row == 0) {
                        int type = result.getMetaData().getColumnType(i + 1);
                        whole[i] = type == Types.INTEGER || type == Types.BIGINT;
                    }
                    digest = digest * 31 + (whole[i] ? result.getLong(i + 1) : digest(result.getObject(i + 1)));
                }
            }
            return digest;
        }
    }

    private static long digest(Object value) {
        if (value instanceof Double real) {
            return String.format(Locale.ROOT, "%.10e", real).hashCode();
        }
        return value instanceof Number number
                ? number.longValue()
                : String.valueOf(value).hashCode();
    }
}
