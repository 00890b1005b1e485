package dev.gemel.tests.bench;

import java.sql.SQLException;
import java.util.SplittableRandom;

/** Transfers between accounts, nine in ten of them among a hundred hot ones. The program computes the new balances. */
final class Bank implements TransactionSuite.Workload {
    private static final int HOT_ACCOUNTS = 100;
    /** So much that no account runs dry, which would turn its transfers into reads. */
    private static final long OPENING_BALANCE = 1_000_000_000;

    private final int accounts;

    Bank(int rows) {
        accounts = rows / 10;
    }

    @Override
    public void load(Client client, String declared) throws SQLException {
        client.update("CREATE TABLE account(id INTEGER PRIMARY KEY, owner TEXT, balance INTEGER)" + declared);
        client.update("CREATE TABLE transfer(id INTEGER PRIMARY KEY, source INTEGER, target INTEGER, amount INTEGER)"
                + declared);
        client.update("CREATE INDEX by_source ON transfer(source)");
        for (int id = 0; id < accounts; id++) {
            client.update("INSERT INTO account VALUES (?, ?, ?)", id, "the owner of account " + id, OPENING_BALANCE);
        }
    }

    @Override
    public TransactionSuite.Work next(SplittableRandom random) {
        int source = pick(random);
        int drawn = pick(random);
        int target = drawn == source ? (source + 1) % accounts : drawn;
        int amount = 1 + random.nextInt(100);
        if (random.nextInt(100) < 15) {
            return new TransactionSuite.Work(false, client -> {
                balance(client, source);
                client.digest("SELECT target, amount FROM transfer WHERE source = ? ORDER BY id DESC LIMIT 5", source);
            });
        }
        return new TransactionSuite.Work(true, client -> {
            long has = balance(client, source);
            long other = balance(client, target);
            if (has >= amount) {
                client.update("UPDATE account SET balance = ? WHERE id = ?", has - amount, source);
                client.update("UPDATE account SET balance = ? WHERE id = ?", other + amount, target);
                client.update("INSERT INTO transfer(source, target, amount) VALUES (?, ?, ?)", source, target, amount);
            }
        });
    }

    private int pick(SplittableRandom random) {
        return random.nextInt(10) > 0
                ? random.nextInt(HOT_ACCOUNTS) * (accounts / HOT_ACCOUNTS)
                : random.nextInt(accounts);
    }

    private static long balance(Client client, int account) throws SQLException {
        return client.number("SELECT balance FROM account WHERE id = ?", account);
    }

    @Override
    public long violations(Client client) throws SQLException {
        return client.number("""
                SELECT count(*) FROM (
                  SELECT id, balance - ? AS change FROM account
                  UNION ALL SELECT source, amount FROM transfer
                  UNION ALL SELECT target, -amount FROM transfer)
                GROUP BY id HAVING sum(change) <> 0""", OPENING_BALANCE);
    }
}
