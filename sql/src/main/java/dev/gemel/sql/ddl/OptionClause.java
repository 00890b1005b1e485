package dev.gemel.sql.ddl;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.ModeOption;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.TreeOptions;
import dev.gemel.sql.syntax.Options;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Reads and rewrites {@code WITH (key = value, ...)}. */
final class OptionClause {
    static final String EXPIRE_COLUMN = "expire_column";
    private static final String EXPIRE_AFTER = "expire_after";

    private OptionClause() {}

    static TreeOptions forTable(@Nullable Options clause, List<Column> columns) {
        TreeOptions options = read(clause, TreeOptions.DEFAULT, true);
        String expireColumn = options.expireColumn();
        boolean found = expireColumn == null;
        for (Column column : columns) {
            found |= expireColumn != null && Names.same(column.name(), expireColumn);
        }
        if (!found) {
            throw new SqlException(SqlException.Kind.NO_SUCH_COLUMN, "no such column: " + expireColumn);
        }
        if (expireColumn == null && options.expireAfterSeconds() != 0) {
            throw SqlException.error("expire_after needs an expire_column");
        }
        return options;
    }

    static TreeOptions forIndex(@Nullable Options clause, TreeOptions table) {
        return read(clause, new TreeOptions(table.writeMode(), table.compression(), null, 0), false);
    }

    private static TreeOptions read(@Nullable Options clause, TreeOptions defaults, boolean table) {
        if (clause == null) {
            return defaults;
        }
        ModeOption writeMode = defaults.writeMode();
        String compression = defaults.compression();
        String expireColumn = null;
        long expireAfter = 0;
        Set<String> seen = new HashSet<>();
        for (Options.Option option : clause.list()) {
            String key = Names.fold(option.key().text());
            if (!seen.add(key)) {
                throw SqlException.error("option " + key + " is given twice");
            } else if (key.equals("write_mode")) {
                writeMode = ModeOption.named(choice(option, "auto", "btree", "blind"));
            } else if (key.equals("compression")) {
                compression = choice(option, "none", "lz4", "zstd");
            } else if (table && key.equals(EXPIRE_COLUMN)) {
                expireColumn = option.value();
            } else if (table && key.equals(EXPIRE_AFTER)) {
                expireAfter = seconds(option);
            } else {
                throw SqlException.error(
                        "unknown option '" + option.key() + "'; the valid ones are write_mode, compression"
                                + (table ? ", expire_column, expire_after" : ""));
            }
        }
        return new TreeOptions(writeMode, compression, expireColumn, expireAfter);
    }

    private static String choice(Options.Option option, String... valid) {
        String value = Names.fold(option.value());
        if (!List.of(valid).contains(value)) {
            throw badValue(option, String.join(", ", valid));
        }
        return value;
    }

    private static long seconds(Options.Option option) {
        String value = option.value();
        boolean digits = !value.isEmpty() && value.length() <= 15;
        for (int i = 0; i < value.length(); i++) {
            digits &= value.charAt(i) >= '0' && value.charAt(i) <= '9';
        }
        if (!digits) {
            throw badValue(option, "whole numbers of seconds, from 0");
        }
        return Long.parseLong(value);
    }

    private static SqlException badValue(Options.Option option, String valid) {
        return SqlException.error(
                "bad value '" + option.value() + "' for " + option.key() + "; the valid ones are " + valid);
    }

    /**
     * Returns a definition with some options changed. {@code expire_column = NULL} ends expiry.
     *
     * @param changeText the statement that {@code changes} is part of
     */
    static String merge(String sql, @Nullable Options clause, Options changes, String changeText) {
        Map<String, String> merged = new LinkedHashMap<>();
        for (Options.Option option : clause == null ? List.<Options.Option>of() : clause.list()) {
            merged.put(Names.fold(option.key().text()), option.valueSpan().in(sql));
        }
        for (Options.Option option : changes.list()) {
            merged.put(Names.fold(option.key().text()), option.valueSpan().in(changeText));
        }
        if ("NULL".equalsIgnoreCase(merged.get(EXPIRE_COLUMN))) {
            merged.remove(EXPIRE_COLUMN);
            merged.remove(EXPIRE_AFTER);
        }
        StringJoiner text = new StringJoiner(", ", " WITH (", ")").setEmptyValue("");
        merged.forEach((key, value) -> text.add(Names.quoteIfNeeded(key) + " = " + value));
        if (clause == null) {
            return sql + text;
        }
        return SqlText.replace(sql, SqlText.withBlanksBefore(sql, clause.span()), text.toString());
    }
}
