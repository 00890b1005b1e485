package dev.gemel.sql.pragma;

import dev.gemel.mergetree.Transaction;
import dev.gemel.pager.StorageException;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.runtime.Header;
import dev.gemel.sql.table.VirtualTable;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The pragmas that look for damage and broken constraints. */
final class CheckPragmas {
    private static final int DEFAULT_MAX_PROBLEMS = 100;

    private CheckPragmas() {}

    static @Nullable Pragma find(String name) {
        return switch (name) {
            case "integrity_check", "quick_check" -> Pragma.query(name, CheckPragmas::integrity);
            case "foreign_key_check" -> Pragma.query("table rowid parent fkid", CheckPragmas::foreignKeys);
            default -> null;
        };
    }

    /** The argument is the most problems to list, or the one table to check. */
    private static void integrity(Pragma.Call call) {
        String argument = call.argument();
        boolean oneTable = argument != null && !argument.isEmpty() && "-0123456789".indexOf(argument.charAt(0)) < 0;
        int limit = !oneTable && call.integer() > 0 ? call.integer() : DEFAULT_MAX_PROBLEMS;
        Consumer<String> problems = problem -> {
            if (call.rows().size() < limit) {
                call.rows().add(problem);
            }
        };
        if (oneTable) {
            named(call).forEach(table -> checkTable(call, table, problems));
        } else {
            call.schemas().forEach(schema -> checkSchema(call, schema, problems));
        }
        if (call.rows().size() == 0) {
            call.rows().add("ok");
        }
    }

    /** The table that the argument names; none if it is a view. */
    private static List<Table> named(Pragma.Call call) {
        String name = Objects.requireNonNull(call.argument());
        Table table = call.catalog().table(call.database(), name);
        if (table == null && call.catalog().view(call.database(), name) == null) {
            throw new SqlException(SqlException.Kind.NO_SUCH_TABLE, "no such table: " + name);
        }
        return table == null ? List.of() : List.of(table);
    }

    private static void checkSchema(Pragma.Call call, Schema schema, Consumer<String> problems) {
        if (call.state().stores().ifOpen(schema.id()) == null) {
            return;
        }
        Transaction transaction = call.state().transaction(schema.id());
        transaction.check(problems);
        Set<Long> unclaimed = new TreeSet<>();
        transaction.trees().forEach(tree -> unclaimed.add(tree.id()));
        unclaimed.remove(schema.master().treeId());
        unclaimed.remove(Header.DATE_FORMAT_TREE.read(transaction));
        for (Table table : schema.tables()) {
            boolean whole = true;
            for (int i = 0; i < table.treeCount(); i++) {
                whole &= claim(unclaimed, table.treeId() + i, table.name(), problems);
            }
            for (Index index : table.indexes()) {
                whole &= claim(unclaimed, index.treeId(), index.name(), problems);
            }
            if (whole) {
                checkTable(call, table, problems);
            }
        }
        unclaimed.forEach(id -> problems.accept("tree " + id + " belongs to no table or index"));
    }

    private static boolean claim(Set<Long> unclaimed, long treeId, String name, Consumer<String> problems) {
        boolean found = unclaimed.remove(treeId);
        if (!found) {
            problems.accept(name + " has no tree of its own");
        }
        return found;
    }

    private static void checkTable(Pragma.Call call, Table table, Consumer<String> problems) {
        try {
            if (table.virtual() == null) {
                call.state().dataOf(call.catalog(), table).check(problems);
            } else {
                VirtualTable.of(table).check(call.state().engine().context().virtualHost(), table, problems);
            }
        } catch (StorageException e) {
            if (e.kind() != StorageException.Kind.CORRUPT) {
                throw e;
            }
            problems.accept("table " + table.name() + " cannot be read: " + e.getMessage());
        }
    }

    private static void foreignKeys(Pragma.Call call) {
        for (Table table :
                call.argument() == null ? call.catalog().schema(call.schema()).tables() : named(call)) {
            if (!table.foreignKeys().isEmpty()) {
                call.state().dataOf(call.catalog(), table).checkForeignKeys(call.rows());
            }
        }
    }
}
