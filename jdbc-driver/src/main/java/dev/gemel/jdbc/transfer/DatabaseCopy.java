package dev.gemel.jdbc.transfer;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.session.BulkAccess;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.zip.CRC32C;

/**
 * Copies a database's schema, rows, sequences and two header numbers into an empty one, and reads each table back to
 * check it. At least one end is Gemel. The caller has begun a transaction at both, and ends them.
 */
final class DatabaseCopy {
    private static final int ROWS_BETWEEN_REPORTS = 1 << 13;

    private record Definition(String type, String name, String sql) {}

    private final Database source;
    private final Database target;
    private final CopyListener progress;

    DatabaseCopy(Database source, Database target, CopyListener progress) {
        this.source = source;
        this.target = target;
        this.progress = progress;
    }

    void run() {
        boolean intoGemel = target instanceof GemelDatabase;
        List<Definition> tables = new ArrayList<>();
        List<Definition> others = new ArrayList<>();
        boolean hasSequences = false;
        List<List<String>> objects =
                source.query("SELECT type, name, sql FROM main.sqlite_master WHERE sql IS NOT NULL ORDER BY rowid");
        List<VirtualCopy> virtuals = new ArrayList<>();
        for (List<String> row : objects) {
            if (VirtualCopy.isVirtual(row.get(2))) {
                about(row.get(0), row.get(1), () -> virtuals.add(new VirtualCopy(source, row.get(1), row.get(2))));
            }
        }
        for (List<String> row : objects) {
            Definition definition = new Definition(row.get(0), row.get(1), row.get(2));
            hasSequences |= definition.name.equals(Schema.SEQUENCE);
            boolean shadow = source instanceof SqliteDatabase
                    && definition.type.equals("table")
                    && virtuals.stream().anyMatch(virtual -> virtual.isShadow(definition.name));
            if (!Names.isReserved(definition.name) && !shadow && !VirtualCopy.isVirtual(definition.sql)) {
                boolean isTable = definition.type.equals("table");
                (isTable ? tables : others).add(definition);
                // Gemel loads beneath indexes and triggers, so what it cannot take is found before any row is copied.
                if (isTable || intoGemel) {
                    about(definition, () -> create(definition));
                }
            }
        }
        Schema schema = ((GemelDatabase) (intoGemel ? target : source))
                .session()
                .catalog()
                .main();
        for (int i = 0; i < tables.size(); i++) {
            Table table = Objects.requireNonNull(schema.table(tables.get(i).name));
            String place = "table " + (i + 1) + " of " + tables.size() + ", " + table.name();
            about(tables.get(i), () -> progress.copied(table.name(), copy(CopiedColumns.of(table, intoGemel), place)));
        }
        for (Definition definition : intoGemel ? List.<Definition>of() : others) {
            progress.status(definition.type + " " + definition.name);
            about(definition, () -> create(definition));
        }
        // Those with rows come first, since one may be the content of another.
        virtuals.sort(Comparator.comparing(virtual -> !virtual.hasRows()));
        for (VirtualCopy virtual : virtuals) {
            about("table", virtual.name(), () -> copy(virtual, intoGemel));
        }
        if (hasSequences) {
            copySequences(schema, intoGemel);
        }
        for (String pragma : List.of("PRAGMA main.user_version", "PRAGMA main.application_id")) {
            target.execute(pragma + " = " + source.query(pragma).get(0).get(0));
        }
    }

    /** Names the object in a failure. */
    private static void about(Definition definition, Runnable work) {
        about(definition.type, definition.name, work);
    }

    private static void about(String type, String name, Runnable work) {
        try {
            work.run();
        } catch (SqlException e) {
            throw new SqlException(e.kind(), "cannot copy " + type + " " + name + ": " + e.getMessage(), e);
        }
    }

    private void create(Definition definition) {

        target.execute(target instanceof GemelDatabase ? definition.sql : BulkAccess.withoutOptions(definition.sql));
    }

    private void copy(VirtualCopy virtual, boolean intoGemel) {
        String place = "virtual table " + virtual.name();
        progress.status(place);
        virtual.statements(!intoGemel).forEach(target::execute);
        if (virtual.hasRows()) {
            Table table = ((GemelDatabase) (intoGemel ? target : source))
                    .session()
                    .catalog()
                    .main()
                    .table(virtual.name());
            progress.copied(virtual.name(), copy(CopiedColumns.of(Objects.requireNonNull(table), false), place));
        }
    }

    /** The table stays behind when the last one with AUTOINCREMENT is dropped, and then the target has none. */
    private void copySequences(Schema schema, boolean intoGemel) {
        Table sequences = schema.table(Schema.SEQUENCE);
        if (sequences != null
                && !target.query("SELECT 1 FROM main.sqlite_master WHERE name = 'sqlite_sequence'")
                        .isEmpty()) {
            target.execute("DELETE FROM main.sqlite_sequence");
            copy(CopiedColumns.of(sequences, intoGemel), "sequences");
        }
    }

    /** Returns the number of rows. */
    private long copy(CopiedColumns columns, String place) {
        progress.status(place);
        Digest sent = new Digest();
        Database.Loader loader = target.load(columns);
        source.read(columns.select(), row -> {
            sent.add(row);
            loader.add(row);
            if (sent.rows % ROWS_BETWEEN_REPORTS == 0) {
                progress.status(String.format(Locale.ROOT, "%s: %,d rows", place, sent.rows));
            }
        });
        progress.status(String.format(Locale.ROOT, "%s: indexing and checking %,d rows", place, sent.rows));
        loader.finish();
        Digest arrived = new Digest();
        target.read(columns.select(), arrived::add);
        // SQLite counts by its smallest index, so this also finds a damaged source.
        long counted = Long.parseLong(source.query("SELECT count(*) FROM " + columns.tableName())
                .get(0)
                .get(0));
        if (arrived.rows != sent.rows || counted != sent.rows || arrived.sum != sent.sum) {
            throw new SqlException(
                    SqlException.Kind.CORRUPT,
                    "the copy differs: the source counts " + counted + " rows and gave " + sent.rows + ", and "
                            + arrived.rows + " arrived" + (arrived.sum == sent.sum ? "" : " with other values")
                            + "; check the source with PRAGMA integrity_check");
        }
        return counted;
    }

    /** Of rows in any order, since text keys sort differently in a UTF-16 file. It covers each value's type and bytes. */
    private static final class Digest {
        private static final long ODD = 0x9E3779B97F4A7C15L;

        private final CRC32C crc = new CRC32C();
        long rows;
        long sum;

        void add(Value[] row) {
            long hash = 0;
            for (Value value : row) {
                long bits = 0;
                if (value.isNumber()) {
                    // A key does not keep the sign of a zero.
                    bits = value.type() == Value.REAL && value.real() == 0 ? 0 : value.integer();
                } else if (!value.isNull()) {
                    crc.reset();
                    crc.update(value.array(), value.offset(), value.length());
                    bits = (long) value.length() << 32 | crc.getValue();
                }
                hash = (hash ^ bits) * ODD + value.type() + 1;
                hash ^= hash >>> 29;
            }
            rows++;
            sum += hash * ODD;
        }
    }
}
