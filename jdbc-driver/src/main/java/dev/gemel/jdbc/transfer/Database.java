package dev.gemel.jdbc.transfer;

import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** One end of a copy. Failures are unchecked. */
interface Database {
    /** Takes the rows of one table. */
    interface Loader {
        void add(Value[] row);

        /** Completes the table. */
        void finish();
    }

    void execute(String sql);

    /** Runs a query. A row's registers are valid until the consumer returns, and its text has the bytes that are stored. */
    void read(String sql, Consumer<Value[]> rows);

    /** Starts to fill an empty table. */
    Loader load(CopiedColumns columns);

    /** The rows of a small result, as text. */
    default List<List<String>> query(String sql) {
        List<List<String>> rows = new ArrayList<>();
        read(sql, row -> {
            List<String> fields = new ArrayList<>();
            for (Value field : row) {
                fields.add(field.asString());
            }
            rows.add(fields);
        });
        return rows;
    }
}
