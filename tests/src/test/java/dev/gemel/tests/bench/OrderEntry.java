package dev.gemel.tests.bench;

import java.sql.SQLException;
import java.util.List;
import java.util.SplittableRandom;

/** The five transactions of TPC-C in its mix, on one warehouse with fewer columns and no think time. Money is in cents. */
final class OrderEntry implements TransactionSuite.Workload {
    private static final int DISTRICTS = 10;
    private static final List<String> TABLES = List.of(
            "warehouse(id INT PRIMARY KEY, name TEXT, tax INT, paid INT)",
            "district(w INT, id INT, name TEXT, tax INT, paid INT, next_order INT, PRIMARY KEY (w, id))",
            "customer(w INT, d INT, id INT, last TEXT, discount INT, balance INT, payments INT, data TEXT, PRIMARY KEY (w, d, id))",
            "history(w INT, d INT, customer INT, amount INT, data TEXT)",
            "item(id INT PRIMARY KEY, name TEXT, price INT, data TEXT)",
            "stock(w INT, item INT, quantity INT, sold INT, data TEXT, PRIMARY KEY (w, item))",
            "orders(w INT, d INT, id INT, customer INT, carrier INT, lines INT, PRIMARY KEY (w, d, id))",
            "new_order(w INT, d INT, id INT, PRIMARY KEY (w, d, id))",
            "line(w INT, d INT, o INT, number INT, item INT, quantity INT, amount INT, delivered INT, info TEXT,"
                    + " PRIMARY KEY (w, d, o, number))");

    private final int items;
    private final int customers;

    OrderEntry(int rows) {
        items = rows / 10;
        customers = Math.max(10, rows / 333);
    }

    @Override
    public void load(Client client, String declared) throws SQLException {
        for (String table : TABLES) {
            client.update("CREATE TABLE " + table + declared);
        }
        client.update("CREATE INDEX by_name ON customer(w, d, last)");
        client.update("CREATE INDEX by_customer ON orders(w, d, customer, id)");
        client.update("INSERT INTO warehouse VALUES (1, 'main', 7, 0)");
        for (int item = 0; item < items; item++) {
            client.update(
                    "INSERT INTO item VALUES (?, ?, ?, ?)", item, "item " + item, 100 + item % 9900, "i".repeat(40));
            client.update("INSERT INTO stock VALUES (1, ?, ?, 0, ?)", item, 10 + item % 91, "s".repeat(280));
        }
        SplittableRandom random = new SplittableRandom(1);
        for (int d = 0; d < DISTRICTS; d++) {
            client.update("INSERT INTO district VALUES (1, ?, 'district', 5, 0, 0)", d);
            for (int id = 0; id < customers; id++) {
                client.update(
                        "INSERT INTO customer VALUES (1, ?, ?, ?, ?, 0, 0, ?)",
                        d,
                        id,
                        lastName(id),
                        id % 50,
                        "c".repeat(500));
            }
            for (int i = 0; i < customers / 10; i++) {
                newOrder(client, d, random);
            }
        }
    }

    private static String lastName(int customer) {
        return "name" + customer / 3;
    }

    /** TPC-C's skewed choice. */
    private static int skewed(SplittableRandom random, int mask, int count) {
        return (random.nextInt(mask + 1) | random.nextInt(count)) % count;
    }

    @Override
    public TransactionSuite.Work next(SplittableRandom random) {
        int kind = random.nextInt(100);
        int d = random.nextInt(DISTRICTS);
        if (kind < 45) {
            return new TransactionSuite.Work(true, client -> newOrder(client, d, random));
        } else if (kind < 88) {
            return new TransactionSuite.Work(true, client -> payment(client, d, random));
        } else if (kind < 92) {
            return new TransactionSuite.Work(true, OrderEntry::delivery);
        }
        return new TransactionSuite.Work(
                false, kind < 96 ? client -> status(client, d, random) : client -> stockLevel(client, d));
    }

    private void newOrder(Client client, int d, SplittableRandom random) throws SQLException {
        int customer = skewed(random, 1023, customers);
        client.digest("SELECT discount, last FROM customer WHERE w = 1 AND d = ? AND id = ?", d, customer);
        client.digest("SELECT tax FROM warehouse WHERE id = 1");
        long order = client.number("SELECT next_order, tax FROM district WHERE w = 1 AND id = ?", d);
        client.update("UPDATE district SET next_order = ? WHERE w = 1 AND id = ?", order + 1, d);
        int lines = 5 + random.nextInt(11);
        client.update("INSERT INTO orders VALUES (1, ?, ?, ?, NULL, ?)", d, order, customer, lines);
        client.update("INSERT INTO new_order VALUES (1, ?, ?)", d, order);
        for (int number = 0; number < lines; number++) {
            int item = skewed(random, 8191, items);
            int quantity = 1 + random.nextInt(10);
            long price = client.number("SELECT price, name, data FROM item WHERE id = ?", item);
            long left = client.number("SELECT quantity, data FROM stock WHERE w = 1 AND item = ?", item) - quantity;
            client.update(
                    "UPDATE stock SET quantity = ?, sold = sold + ? WHERE w = 1 AND item = ?",
                    left < 10 ? left + 91 : left,
                    quantity,
                    item);
            client.update(
                    "INSERT INTO line VALUES (1, ?, ?, ?, ?, ?, ?, NULL, 'twenty-four characters..')",
                    d,
                    order,
                    number,
                    item,
                    quantity,
                    quantity * price);
        }
    }

    private void payment(Client client, int d, SplittableRandom random) throws SQLException {
        int amount = 100 + random.nextInt(500_000);
        client.update("UPDATE warehouse SET paid = paid + ? WHERE id = 1", amount);
        client.digest("SELECT name FROM warehouse WHERE id = 1");
        client.update("UPDATE district SET paid = paid + ? WHERE w = 1 AND id = ?", amount, d);
        client.digest("SELECT name FROM district WHERE w = 1 AND id = ?", d);
        long customer = findCustomer(client, d, random);
        long balance =
                client.number("SELECT balance, data FROM customer WHERE w = 1 AND d = ? AND id = ?", d, customer);
        client.update(
                "UPDATE customer SET balance = ?, payments = payments + 1 WHERE w = 1 AND d = ? AND id = ?",
                balance - amount,
                d,
                customer);
        client.update("INSERT INTO history VALUES (1, ?, ?, ?, 'main district')", d, customer, amount);
    }

    private long findCustomer(Client client, int d, SplittableRandom random) throws SQLException {
        int id = skewed(random, 1023, customers);
        return random.nextInt(100) >= 60
                ? id
                : client.number(
                        "SELECT id FROM customer WHERE w = 1 AND d = ? AND last = ? ORDER BY discount",
                        d,
                        lastName(id));
    }

    private static void delivery(Client client) throws SQLException {
        for (int d = 0; d < DISTRICTS; d++) {
            long order = client.number("SELECT id + 1 FROM new_order WHERE w = 1 AND d = ? ORDER BY id LIMIT 1", d) - 1;
            if (order >= 0) {
                client.update("DELETE FROM new_order WHERE w = 1 AND d = ? AND id = ?", d, order);
                long customer = client.number("SELECT customer FROM orders WHERE w = 1 AND d = ? AND id = ?", d, order);
                client.update("UPDATE orders SET carrier = 3 WHERE w = 1 AND d = ? AND id = ?", d, order);
                client.update("UPDATE line SET delivered = 1 WHERE w = 1 AND d = ? AND o = ?", d, order);
                long total = client.number("SELECT sum(amount) FROM line WHERE w = 1 AND d = ? AND o = ?", d, order);
                client.update(
                        "UPDATE customer SET balance = balance + ? WHERE w = 1 AND d = ? AND id = ?",
                        total,
                        d,
                        customer);
            }
        }
    }

    private void status(Client client, int d, SplittableRandom random) throws SQLException {
        long customer = findCustomer(client, d, random);
        long order = client.number(
                "SELECT id, carrier FROM orders WHERE w = 1 AND d = ? AND customer = ? ORDER BY id DESC LIMIT 1",
                d,
                customer);
        client.digest("SELECT item, quantity, amount, delivered FROM line WHERE w = 1 AND d = ? AND o = ?", d, order);
    }

    private static void stockLevel(Client client, int d) throws SQLException {
        long next = client.number("SELECT next_order FROM district WHERE w = 1 AND id = ?", d);
        client.number(
                "SELECT count(DISTINCT stock.item) FROM line, stock WHERE line.w = 1 AND d = ? AND o < ? AND o >= ?"
                        + " AND stock.w = 1 AND stock.item = line.item AND stock.quantity < 15",
                d,
                next,
                next - 20);
    }

    @Override
    public long violations(Client client) throws SQLException {
        return client.number("""
                SELECT ((SELECT paid FROM warehouse) <> (SELECT sum(paid) FROM district))
                  + ((SELECT sum(next_order) FROM district) <> (SELECT count(*) FROM orders))
                  + ((SELECT sum(lines) FROM orders) <> (SELECT count(*) FROM line))
                  + ((SELECT sum(sold) FROM stock) <> (SELECT sum(quantity) FROM line))
                  + ((SELECT sum(balance) FROM customer)
                    <> (SELECT total(amount) FROM line WHERE delivered) - (SELECT total(amount) FROM history))""");
    }
}
