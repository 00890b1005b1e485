package dev.gemel.sql.ddl;

import dev.gemel.mergetree.Cursor;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.NameMap;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Statistics;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.SmallTable;
import dev.gemel.sql.syntax.QualifiedName;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.KeyReader;
import dev.gemel.sql.value.Value;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs ANALYZE, and reads its results back from {@code sqlite_stat1}. */
final class Analysis {
    private final Schemas schemas;
    private final SessionState state;

    Analysis(Schemas schemas) {
        this.schemas = schemas;
        this.state = schemas.state();
    }

    /** The statistics by name. Users can edit the rows, so what is not a number ends a row's list. */
    static NameMap<Statistics> read(SmallTable table) {
        NameMap<Statistics> statistics = NameMap.empty();
        for (Value[] row : table.rows().values()) {
            String[] words = row[2].asString().split(" ", -1);
            long[] numbers = new long[words.length];
            int count = 0;
            while (count < words.length
                    && (numbers[count] = new Value().setText(words[count]).asLong()) > 0) {
                count++;
            }
            if (count > 0) {
                Statistics found = new Statistics(numbers[0], Arrays.copyOfRange(numbers, 1, count));
                statistics = statistics.with(row[row[1].isNull() ? 0 : 1].asString(), found);
                // A partial index has fewer entries than its table has rows.
                Statistics ofTable = statistics.get(row[0].asString());
                if (ofTable == null || ofTable.rows() < numbers[0]) {
                    statistics = statistics.with(row[0].asString(), new Statistics(numbers[0], new long[0]));
                }
            }
        }
        return statistics;
    }

    /** The schemas that the statement is about. */
    static List<Schema> schemasOf(Statement.Analyze analyze, Catalog catalog) {
        QualifiedName target = analyze.target();
        return target != null
                ? List.of(schemaOf(target, catalog))
                : catalog.schemas().stream()
                        .filter(schema -> !schema.id().isTemp())
                        .toList();
    }

    private static Schema schemaOf(QualifiedName target, Catalog catalog) {
        String database = target.databaseText();
        String name = target.name().text();
        if (isWholeSchema(target, catalog)) {
            return Placement.named(catalog, name);
        }
        for (Schema schema :
                database == null ? catalog.searchPath(null) : List.of(Placement.named(catalog, database))) {
            if (schema.index(name) != null || schema.table(name) != null || schema.view(name) != null) {
                return schema;
            }
        }
        throw Placement.noSuchTable(target);
    }

    private static boolean isWholeSchema(QualifiedName target, Catalog catalog) {
        return target.database() == null && catalog.schema(target.name().text()) != null;
    }

    void run(Statement.Analyze analyze) {
        for (Schema schema : schemasOf(analyze, schemas.catalog())) {
            run(schema, analyze.target());
        }
    }

    private void run(Schema schema, @Nullable QualifiedName target) {
        String only = target == null || isWholeSchema(target, schemas.catalog())
                ? null
                : target.name().text();
        Table statistics = schema.table(Schema.STATISTICS);
        if (statistics == null) {
            statistics = new Creation(schemas, schema.id()).table("CREATE TABLE sqlite_stat1(tbl,idx,stat)");
        } else if (only == null) {
            state.tree(schema.id(), statistics.treeId()).clear();
        }
        SmallTable rows = Schemas.rowsOf(state, statistics);
        if (only != null) {
            rows.deleteNamed(schema.index(only) == null ? 0 : 1, only);
        }
        for (Table table : schema.tables()) {
            if (!Names.isReserved(table.name()) && table.virtual() == null) {
                analyze(table, only, rows);
            }
        }
        schemas.stored(schema.id()).statisticsChanged();
        schemas.publish(schema.id());
    }

    private void analyze(Table table, @Nullable String only, SmallTable rows) {
        boolean whole = only == null || Names.same(only, table.name());
        boolean counted = false;
        for (Index index : table.allIndexes()) {
            String found = whole || (only != null && Names.same(only, index.name())) ? measure(table, index) : null;
            if (found != null) {
                rows.put(
                        rows.nextRowid(),
                        table.name(),
                        index.treeId() == table.treeId() ? table.name() : index.name(),
                        found);
            }
            counted |= index.where() == null;
        }
        long count =
                whole && !counted ? state.tree(table.schema(), table.treeId()).count() : 0;
        if (count > 0) {
            rows.put(rows.nextRowid(), table.name(), null, Long.toString(count));
        }
    }

    /** The number of entries, and the average number that share each prefix; null for an empty index. */
    private @Nullable String measure(Table table, Index index) {
        long[] distinct = new long[index.columns().size()];
        long entries = 0;
        ByteSink previous = new ByteSink();
        KeyReader key = new KeyReader();
        Cursor cursor = state.tree(table.schema(), index.treeId()).cursor();
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            state.step();
            byte[] bytes = cursor.keyArray();
            int start = cursor.keyOffset();
            int firstDifference = start
                    + Arrays.mismatch(bytes, start, start + cursor.keyLength(), previous.array(), 0, previous.length());
            key.reset(bytes, start, cursor.keyLength());
            for (int i = 0; i < distinct.length; i++) {
                key.skip(index.columns().get(i).descending());
                distinct[i] += key.position() > firstDifference ? 1 : 0;
            }
            previous.clear();
            previous.append(bytes, start, cursor.keyLength());
            entries++;
        }
        StringBuilder text = new StringBuilder().append(entries);
        for (int i = 0; i < distinct.length && entries > 0; i++) {
            boolean nearlyUnique = entries * 10 <= distinct[i] * 11;
            text.append(' ').append(nearlyUnique ? 1 : (entries + distinct[i] - 1) / distinct[i]);
        }
        return entries == 0 ? null : text.toString();
    }
}
