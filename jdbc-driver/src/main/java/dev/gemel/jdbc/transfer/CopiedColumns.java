package dev.gemel.jdbc.transfer;

import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * What is copied of each row of a table.
 *
 * @param table as the Gemel end has it
 * @param names quoted
 * @param positions of each in the table, where the one after the last column is the rowid
 */
record CopiedColumns(Table table, List<String> names, List<Integer> positions) {
    /** {@code withGenerated} includes the generated columns that are stored, which SQL cannot insert. */
    static CopiedColumns of(Table table, boolean withGenerated) {
        List<String> names = new ArrayList<>();
        List<Integer> positions = new ArrayList<>();
        int rowid = table.columns().size();
        for (int i = 0; i < table.visibleColumns(); i++) {
            Column column = table.columns().get(i);
            if (column.generated() == null || (withGenerated && column.stored())) {
                names.add(Names.quote(column.name()));
                positions.add(i == table.rowidAlias() ? rowid : i);
            }
        }
        // Where columns have taken all three names, nobody can see the rowids, and they are not kept.
        for (String name : List.of("rowid", "_rowid_", "oid")) {
            if (!table.withoutRowid() && !positions.contains(rowid) && table.columnIndex(name) < 0) {
                names.add(name);
                positions.add(rowid);
            }
        }
        return new CopiedColumns(table, names, positions);
    }

    String tableName() {
        return "main." + Names.quote(table.name());
    }

    /** {@code value} is the expression for each column. */
    String insert(String value) {
        return "INSERT INTO " + tableName() + "(" + String.join(", ", names) + ") VALUES ("
                + String.join(", ", Collections.nCopies(names.size(), value)) + ")";
    }

    /** It reads the table itself, and so in the order of its key. */
    String select() {
        return "SELECT " + String.join(", ", names) + " FROM " + tableName() + " NOT INDEXED";
    }
}
