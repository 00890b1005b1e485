package dev.gemel.jdbc;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.command.Command;
import dev.gemel.sql.command.Rows;
import dev.gemel.sql.command.Session;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/**
 * The keys of sqlite-jdbc and of SQLite's URIs that are not Gemel's too. Each works, or only tunes and is accepted, or is
 * refused before any file is made.
 */
final class SqliteKeys {
    // The flags of open_mode.
    private static final int READ_ONLY = 1;
    private static final int READ_WRITE = 2;
    private static final int CREATE = 4;
    private static final int MEMORY = 0x80;
    private static final int SHARED_CACHE = 0x20000;

    /** URI, NOMUTEX, FULLMUTEX, PRIVATECACHE and EXRESCODE. */
    private static final int TUNING = 0x40 | 0x8000 | 0x10000 | 0x40000 | 0x2000000;

    private static final List<String> TRUE = List.of("true", "on", "yes", "1");
    private static final List<String> FALSE = List.of("false", "off", "no", "0");

    boolean readOnly;
    boolean mustExist;
    boolean memory;
    boolean sharedCache;

    /** Whether {@code vfs=memdb} was given. */
    boolean memoryFiles;

    /** The pragmas to run on the new connection. */
    private final Map<String, String> pragmas = new LinkedHashMap<>();

    /** Takes a key that sqlite-jdbc has as a property or in a URL. Returns false if it has none of this name. */
    boolean add(String name, String text) {
        String key = name.toLowerCase(Locale.ROOT);
        String value = text.toLowerCase(Locale.ROOT);
        switch (key) {
            case "open_mode" -> openMode(number(key, value));
            case "shared_cache" -> sharedCache |= truth(key, value);
            case "case_sensitive_like",
                    "defer_foreign_keys",
                    "legacy_alter_table",
                    "recursive_triggers",
                    "automatic_index",
                    "read_uncommitted" -> pragmas.put(key, truth(key, value) ? "1" : "0");
            case "user_version", "application_id" -> pragmas.put(key, Integer.toString((int) number(key, value)));
            case "default_cache_size", "journal_size_limit", "mmap_size", "wal_autocheckpoint" ->
                pragmas.put(key, Long.toString(number(key, value)));
            case "temp_store" -> pragmas.put(key, choice(key, value, "default", "file", "memory", "0", "1", "2"));
            case "journal_mode" -> choice(key, value, "wal", "delete", "truncate", "persist", "memory", "off");
            case "page_size", "incremental_vacuum", "limit_worker_threads" -> number(key, value);
            case "fullsync", "legacy_file_format", "jdbc.explicit_readonly", "jdbc.get_generated_keys" ->
                truth(key, value);
            case "cache_spill", "temp_store_directory" -> {}
            case "count_changes",
                    "empty_result_callback",
                    "enable_load_extension",
                    "full_column_names",
                    "reverse_unordered_selects" -> require(key, value, !truth(key, value));
            case "short_column_names" -> require(key, value, truth(key, value));
            case "secure_delete" -> require(key, value, FALSE.contains(value));
            case "locking_mode" ->
                require(key, value, choice(key, value, "normal", "exclusive").equals("normal"));
            case "encoding" ->
                require(key, value, value.replaceAll("['\"-]", "").equals("utf8"));
            case "hexkey_mode" -> require(key, value, value.equals("none"));
            default -> {
                long usual = usualLimit(key);
                if (usual == 0) {
                    return false;
                }
                // Gemel's own limits hold either way. A lower one would be a guard that is not there.
                long limit = number(key, value);
                require(key, value, limit < 0 || limit >= usual || (limit == 0 && key.endsWith("page_count")));
            }
        }
        return true;
    }

    /** What sqlite-jdbc has when the key is not given; 0 for a key that is no limit. */
    private static long usualLimit(String key) {
        return switch (key) {
            case "limit_attached" -> 10;
            case "limit_function_arg" -> 100;
            case "limit_compound_select" -> 500;
            case "limit_expr_depth", "limit_trigger_depth" -> 1000;
            case "limit_column" -> 2000;
            case "limit_variable_number" -> 32_766;
            case "limit_like_pattern_length" -> 50_000;
            case "limit_sql_length" -> 1_000_000;
            case "limit_vdbe_op" -> 250_000_000;
            case "limit_length" -> 1_000_000_000;
            case "limit_page_count", "max_page_count" -> 1_073_741_823;
            default -> 0;
        };
    }

    /** Likewise for a key that only a URL can have. */
    boolean addUriKey(String name, String text) {
        String key = name.toLowerCase(Locale.ROOT);
        String value = text.toLowerCase(Locale.ROOT);
        switch (key) {
            case "mode" -> {
                choice(key, value, "rwc", "rw", "ro", "memory");
                readOnly |= value.equals("ro");
                mustExist |= value.equals("rw");
                memory |= value.equals("memory");
            }
            case "cache" ->
                sharedCache = choice(key, value, "private", "shared").equals("shared");
            case "immutable" -> readOnly |= truth(key, value);
            case "nolock", "psow" -> truth(key, value);
            case "vfs" -> {
                memoryFiles = value.equals("memdb");
                require(key, value, memoryFiles || value.equals("unix") || value.startsWith("win32"));
            }
            case "modeof" -> require(key, text, false);
            default -> {
                return false;
            }
        }
        return true;
    }

    private void openMode(long flags) {
        long known = READ_ONLY | READ_WRITE | CREATE | MEMORY | SHARED_CACHE | TUNING;
        require("open_mode", Long.toString(flags), (flags & ~known) == 0 && (flags & (READ_ONLY | READ_WRITE)) != 0);
        readOnly |= (flags & READ_ONLY) != 0;
        mustExist |= (flags & CREATE) == 0;
        memory |= (flags & MEMORY) != 0;
        sharedCache |= (flags & SHARED_CACHE) != 0;
    }

    /** A number of the file's header is written only if it differs, so that connecting takes no lock. */
    void applyTo(Session session) {
        for (Map.Entry<String, String> pragma : pragmas.entrySet()) {
            String name = pragma.getKey();
            boolean inFile = name.equals("user_version") || name.equals("application_id");
            if (!inFile || !pragma.getValue().equals(valueOf(session, name))) {
                session.execute("PRAGMA " + name + " = '" + pragma.getValue() + "'");
            }
        }
    }

    private static String valueOf(Session session, String pragma) {
        try (Command command = Objects.requireNonNull(session.prepare("PRAGMA " + pragma, 0))) {
            Rows rows = Objects.requireNonNull(command.execute());
            return rows.next() ? rows.get(0).asString() : "";
        }
    }

    private static void require(String key, String value, boolean supported) {
        if (!supported) {
            throw SqlException.unsupported("sqlite-jdbc's " + key + "=" + value);
        }
    }

    private static boolean truth(String key, String value) {
        if (!TRUE.contains(value) && !FALSE.contains(value)) {
            throw badValue(key, value, "false, true");
        }
        return TRUE.contains(value);
    }

    private static String choice(String key, String value, String... valid) {
        if (!List.of(valid).contains(value)) {
            throw badValue(key, value, String.join(", ", valid));
        }
        return value;
    }

    private static long number(String key, String value) {
        try {
            return Long.parseLong(value);
        } catch (NumberFormatException e) {
            throw badValue(key, value, "whole numbers");
        }
    }

    private static SqlException badValue(String key, String value, String valid) {
        return SqlException.error("bad value '" + value + "' for " + key + "; the valid ones are " + valid);
    }
}
