package dev.gemel.sql.pragma;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * SQLite's pragmas that mean nothing here. Those that only tune are accepted. Those that would change answers or
 * guarantees are accepted only with the value that Gemel behaves as.
 */
final class HabitPragmas {
    private HabitPragmas() {}

    static @Nullable Pragma find(String name) {
        return switch (name) {
            case "journal_mode" ->
                Pragma.echo(
                        name,
                        call -> call.answer(
                                call.schema().isTemp()
                                        ? "delete"
                                        : call.state().stores().hasFile(call.schema()) ? "wal" : "memory"));
            case "locking_mode" -> Pragma.echo(name, call -> call.answer("normal"));
            case "encoding" -> Pragma.value(name, HabitPragmas::encoding);
            case "auto_vacuum",
                    "cell_size_check",
                    "checkpoint_fullfsync",
                    "fullfsync",
                    "read_uncommitted",
                    "temp_store",
                    "default_cache_size" -> Pragma.value(name, call -> remembered(call, name, 0));
            case "automatic_index", "cache_spill", "trusted_schema" ->
                Pragma.value(name, call -> remembered(call, name, 1));
            case "analysis_limit", "hard_heap_limit", "mmap_size", "soft_heap_limit" ->
                Pragma.echo(name, call -> remembered(call, name, 0));
            case "journal_size_limit" -> Pragma.echo(name, call -> remembered(call, name, -1));
            case "wal_autocheckpoint" -> Pragma.echo(name, call -> remembered(call, name, 1000));
            case "count_changes", "empty_result_callbacks", "full_column_names", "reverse_unordered_selects" ->
                Pragma.value(name, call -> fixed(call, name, false));
            case "short_column_names" -> Pragma.value(name, call -> fixed(call, name, true));
            case "secure_delete" -> Pragma.echo(name, call -> fixed(call, name, false));
            // Dumps turn this on and off around their inserts into sqlite_sequence. sqlite_master stays read-only.
            case "writable_schema" -> Pragma.value(name, call -> call.answer(0));
            case "max_page_count" -> Pragma.echo(name, HabitPragmas::maxPageCount);
            case "optimize" -> new Pragma(Pragma.Kind.ACTION, Program.Access.NONE, name, call -> {});
            case "incremental_vacuum", "shrink_memory", "temp_store_directory", "legacy_file_format" ->
                new Pragma(Pragma.Kind.ACTION, Program.Access.NONE, "", call -> {});
            case "key", "rekey", "hexkey", "hexrekey" -> throw SqlException.unsupported("encryption");
            case "function_list", "pragma_list" -> throw SqlException.unsupported("PRAGMA " + name);
            case "compile_options" -> Pragma.query(name, call -> {});
            case "module_list" -> Pragma.query("name", call -> {});
            default -> null;
        };
    }

    /** Programs read these back to see that they took. */
    private static void remembered(Pragma.Call call, String name, long initial) {
        String argument = call.argument();
        if (argument != null) {
            call.state()
                    .hints()
                    .put(
                            name,
                            switch (Names.fold(argument)) {
                                case "on", "true", "yes", "file", "full" -> 1L;
                                case "memory", "incremental" -> 2L;
                                default -> new Value().setText(argument).asLong();
                            });
        }
        call.answer(call.state().hints().getOrDefault(name, initial));
    }

    private static void fixed(Pragma.Call call, String name, boolean value) {
        String argument = call.argument();
        if (argument != null && SettingPragmas.truth(name, argument) != value) {
            throw SqlException.unsupported("PRAGMA " + name + " = " + argument);
        }
        call.answer(value);
    }

    private static void encoding(Pragma.Call call) {
        String argument = call.argument();
        if (argument != null && !Names.same(argument.replace("-", ""), "UTF8")) {
            throw SqlException.unsupported("the encoding " + argument);
        }
        call.answer("UTF-8");
    }

    private static void maxPageCount(Pragma.Call call) {
        if (call.integer() > 0 && call.integer() < 1 << 29) {
            throw SqlException.unsupported("limiting the size with PRAGMA max_page_count");
        }
        call.answer(Integer.MAX_VALUE);
    }
}
