package dev.gemel.sql.pragma;

import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.Transaction;
import dev.gemel.pager.background.BackgroundFailures;
import dev.gemel.pager.txn.LogStatus;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.runtime.Header;
import dev.gemel.sql.runtime.Program;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The pragmas that read or act on the store. */
final class StoragePragmas {
    private StoragePragmas() {}

    static @Nullable Pragma find(String name) {
        return switch (name) {
            case "user_version" -> stored(name, call -> header(call, Header.USER_VERSION));
            case "application_id" -> stored(name, call -> header(call, Header.APPLICATION_ID));
            case "schema_version" -> stored(name, call -> header(call, Header.SCHEMA_VERSION));
            case "keep_versions" -> stored(name, StoragePragmas::keepVersions);
            case "page_size" ->
                Pragma.value(name, call -> call.answer(transaction(call).pageBytes()));
            case "page_count" ->
                Pragma.query(name, call -> call.answer(transaction(call).pageCount()));
            case "freelist_count" ->
                Pragma.query(name, call -> call.answer(transaction(call).freePageCount()));
            case "data_version" ->
                Pragma.query(name, call -> call.answer(transaction(call).stamp()));
            case "wal_checkpoint" ->
                new Pragma(
                        Pragma.Kind.ACTION, Program.Access.NONE, "busy log checkpointed", StoragePragmas::checkpoint);
            case "fold" -> new Pragma(Pragma.Kind.ACTION, Program.Access.WRITE_MAIN, "", StoragePragmas::fold);
            case "expire" -> new Pragma(Pragma.Kind.ACTION, Program.Access.WRITE_MAIN, "", StoragePragmas::expire);
            default -> null;
        };
    }

    /** A value in the database. Setting it is a write. */
    private static Pragma stored(String name, Consumer<Pragma.Call> body) {
        return new Pragma(Pragma.Kind.VALUE, Program.Access.READ, name, body);
    }

    private static Transaction transaction(Pragma.Call call) {
        return call.state().transaction(call.schema());
    }

    private static void header(Pragma.Call call, Header field) {
        if (call.argument() != null) {
            field.write(transaction(call), call.integer());
        }
        call.answer(field.read(transaction(call)));
    }

    private static void keepVersions(Pragma.Call call) {
        String argument = call.argument();
        if (argument != null) {
            if (call.integer() < 0 || !argument.equals(Integer.toString(call.integer()))) {
                throw SqlException.error("bad value '" + argument
                        + "' for keep_versions; the valid ones are whole numbers, with 0 for all");
            }
            transaction(call).setKeepVersions(call.integer());
        }
        call.answer(transaction(call).keepVersions());
    }

    private static void checkpoint(Pragma.Call call) {
        Store store = call.state().stores().get(call.schema().isTemp() ? SchemaId.MAIN : call.schema());
        if (store.transaction().isWriter()) {
            throw new SqlException(
                    SqlException.Kind.LOCKED, "database table is locked: cannot checkpoint within a write transaction");
        }
        boolean complete = store.checkpoint();
        LogStatus log = store.logStatus();
        long frames = (long) log.a().frames() + log.b().frames() + log.c().frames();
        call.rows().add(!complete, frames, Math.max(0, frames - (log.end() - log.checkpointed())));
    }

    /** Folds everything, or one table with its indexes, or one index. */
    private static void fold(Pragma.Call call) {
        String only = call.argument();
        boolean found = only == null;
        for (Schema schema : call.schemas()) {
            for (Table table : schema.tables()) {
                boolean whole = only == null || Names.same(only, table.name());
                for (int i = 0; whole && i < table.treeCount(); i++) {
                    call.state().tree(table.schema(), table.treeId() + i).fold();
                }
                found |= whole;
                for (Index index : table.indexes()) {
                    if (whole || (only != null && Names.same(only, index.name()))) {
                        call.state().tree(table.schema(), index.treeId()).fold();
                        found = true;
                    }
                }
            }
        }
        if (!found) {
            throw new SqlException(SqlException.Kind.NO_SUCH_TABLE, "no such table or index: " + only);
        }
    }

    /** Rows that are held stay, with a warning. What holds them may itself expire, so their tables get more turns. */
    private static void expire(Pragma.Call call) {
        List<Table> tables = new ArrayList<>();
        for (Schema schema : call.schemas()) {
            schema.tables().stream()
                    .filter(table -> table.options().expireColumn() != null)
                    .forEach(tables::add);
        }
        for (int turns = tables.size(); turns > 0 && !tables.isEmpty(); turns--) {
            boolean last = turns == 1;
            tables.removeIf(table -> expire(call, table, last));
        }
    }

    /** Returns whether all of the table's expired rows are gone. */
    private static boolean expire(Pragma.Call call, Table table, boolean lastTurn) {
        try (ExpiredRows rows =
                new ExpiredRows(call.state(), table, call.state().nowMillis())) {
            boolean more = rows.search(call.catalog());
            while (more) {
                more = rows.deleteSome(call.catalog(), Long.MAX_VALUE);
            }
            SqlException refusal = rows.refusal();
            BackgroundFailures failures =
                    call.state().stores().get(table.schema()).backgroundFailures();
            if (refusal == null) {
                failures.clear(ExpiredRows.work(table.name()));
            } else if (lastTurn) {
                failures.report(ExpiredRows.work(table.name()), refusal);
                call.warnings().add(String.valueOf(refusal.getMessage()));
            }
            return refusal == null;
        }
    }
}
