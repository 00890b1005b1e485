package dev.gemel.jdbc.transfer;

import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.command.Command;
import dev.gemel.sql.command.Rows;
import dev.gemel.sql.session.BulkAccess;
import dev.gemel.sql.session.LocalSession;
import dev.gemel.sql.value.Value;
import java.util.Objects;
import java.util.function.Consumer;

/** A session as one end of a copy. A table and each of its indexes are built bottom-up, beneath constraints and triggers. */
record GemelDatabase(LocalSession session) implements Database {
    @Override
    public void execute(String sql) {
        session.execute(sql);
    }

    @Override
    public void read(String sql, Consumer<Value[]> consumer) {
        try (Command command = Objects.requireNonNull(session.prepare(sql, 0))) {
            Rows rows = Objects.requireNonNull(command.execute());
            Value[] row = new Value[rows.columns().size()];
            while (rows.next()) {
                for (int i = 0; i < row.length; i++) {
                    row[i] = rows.get(i);
                }
                consumer.accept(row);
            }
        }
    }

    @Override
    public Loader load(CopiedColumns columns) {
        Table table = columns.table();
        if (table.virtual() != null) {
            return inserting(columns);
        }
        int[] positions =
                columns.positions().stream().mapToInt(Integer::intValue).toArray();
        Value[] registers = Value.array(table.columns().size() + 1);
        Value rowid = registers[registers.length - 1].setLong(0);
        boolean numbersRows = !columns.positions().contains(registers.length - 1);
        BulkAccess.TableLoader loader = new BulkAccess(session).load(table);
        return new Loader() {
            @Override
            public void add(Value[] row) {
                for (int i = 0; i < positions.length; i++) {
                    registers[positions[i]].set(row[i]);
                }
                if (numbersRows) {
                    rowid.setLong(rowid.integer() + 1);
                }
                loader.add(registers);
            }

            @Override
            public void finish() {
                loader.finish();
                if (!table.indexes().isEmpty()) {
                    execute("REINDEX " + columns.tableName());
                }
            }
        };
    }

    private Loader inserting(CopiedColumns columns) {
        Command insert = Objects.requireNonNull(session.prepare(columns.insert("?"), 0));
        return new Loader() {
            @Override
            public void add(Value[] row) {
                for (int i = 0; i < row.length; i++) {
                    insert.parameter(i).set(row[i]);
                }
                insert.execute();
            }

            @Override
            public void finish() {
                insert.close();
            }
        };
    }
}
