package dev.gemel.tests.bench;

import dev.gemel.sql.parse.SqlParser;
import dev.gemel.sql.value.Collation;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The inner loops under JMH, warm and with no disk. {@code -prof gc} shows what each allocates. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class InnerLoops {
    private static final int ROWS = 100_000;
    private static final Data DATA = new Data(ROWS, 1);

    @State(Scope.Thread)
    public static class Row {
        final Value[] values = Value.array(4);
        final Value[] decoded = Value.array(4);
        final RecordWriter record = new RecordWriter();
        final RecordReader reader = new RecordReader();
        final KeyWriter key = new KeyWriter();

        @Setup
        public void fill() {
            values[0].setLong(DATA.account(1));
            values[1].setLong(DATA.amount(1));
            values[2].setText(DATA.trace(1));
            values[3].setText(DATA.note(1));
            encode();
        }

        int encode() {
            record.clear();
            for (Value value : values) {
                record.add(value);
            }
            return record.length();
        }
    }

    @State(Scope.Thread)
    public static class Table {
        @Param({"btree", "blind"})
        public String writeMode;

        EventsTable events;
        PreparedStatement get;
        long reads;

        @Setup
        public void load() throws SQLException {
            events = new EventsTable(DriverManager.getConnection("jdbc:gemel::memory:"), DATA);
            events.create();
            events.execute("ALTER TABLE events SET (write_mode = " + writeMode + ")");
            events.insertBatch(0, ROWS);
            events.connection().setAutoCommit(true);
            get = events.connection().prepareStatement("SELECT amount FROM events WHERE id = ?");
        }

        @TearDown
        public void close() throws SQLException {
            events.close();
        }
    }

    @Benchmark
    public int encodeRecord(Row row) {
        return row.encode();
    }

    @Benchmark
    public Value[] decodeRecord(Row row) {
        row.reader.reset(row.record.array(), 0, row.record.length());
        row.reader.readAll(row.decoded);
        return row.decoded;
    }

    @Benchmark
    public int encodeKey(Row row) {
        row.key.clear();
        row.key.add(row.values[2], Collation.BINARY, false);
        row.key.add(row.values[1].integer());
        return row.key.length();
    }

    @Benchmark
    public Object parse() {
        return SqlParser.one("SELECT account, sum(amount) FROM events WHERE id > 7 GROUP BY account ORDER BY 2 DESC");
    }

    @Benchmark
    public long pointRead(Table table) throws SQLException {
        table.get.setLong(1, DATA.pick(table.reads++));
        try (ResultSet row = table.get.executeQuery()) {
            return row.next() ? row.getLong(1) : -1;
        }
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public long filterRow(Table table) throws SQLException {
        return table.events.digest(
                "SELECT count(*), sum(amount) FROM events WHERE amount % 7 = 3 AND note LIKE '%depot 1%'");
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public long groupRow(Table table) throws SQLException {
        return table.events.digest("SELECT account % 1000, count(*), max(amount) FROM events GROUP BY 1");
    }
}
