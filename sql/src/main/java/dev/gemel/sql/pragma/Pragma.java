package dev.gemel.sql.pragma;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.command.StoredRows;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.value.Value;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One pragma.
 *
 * @param columns the names of the result's columns, with spaces between
 */
record Pragma(Kind kind, Program.Access access, String columns, Consumer<Call> body) {
    /** What a pragma makes of its argument. */
    enum Kind {
        /** It gives rows, about its argument if it takes one. */
        QUERY,
        /** It does something, and so is not a table-valued function. */
        ACTION,
        /** Without an argument it gives a value; with one it sets that, and gives nothing. */
        VALUE,
        /** The same, but it also gives the value after setting it. */
        ECHO
    }

    /**
     * One use of a pragma.
     *
     * @param database the qualifier, if there was one
     */
    record Call(
            SessionState state,
            @Nullable String database,
            @Nullable String argument,
            StoredRows rows,
            List<String> warnings) {
        Catalog catalog() {
            return state.engine().catalog();
        }

        /** The named database, else the main one. */
        SchemaId schema() {
            Schema named = database == null ? catalog().main() : catalog().schema(database);
            if (named == null) {
                throw SqlException.error("unknown database " + database);
            }
            return named.id();
        }

        /** The named schema, else all with main first. */
        List<Schema> schemas() {
            return database == null ? catalog().schemas() : catalog().searchPath(database);
        }

        /** Gives the one value of a pragma that can be set, if this use has a result. */
        void answer(Object value) {
            if (!rows.columns().isEmpty()) {
                rows.add(value);
            }
        }

        /** The argument as SQLite reads it: a 32-bit integer in decimal or hexadecimal, and 0 for anything else. */
        int integer() {
            String text = argument == null ? "" : Names.fold(argument);
            boolean hexadecimal = text.startsWith("0x") && text.length() > 2 && text.length() <= 10;
            long number = hexadecimal && text.chars().skip(2).allMatch(HexFormat::isHexDigit)
                    ? Long.parseLong(text.substring(2), 16)
                    : new Value().setText(text).asLong();
            return number == (int) number ? (int) number : 0;
        }
    }

    static Pragma query(String columns, Consumer<Call> body) {
        return new Pragma(Kind.QUERY, Program.Access.READ, columns, body);
    }

    /** A value of the session, which needs no transaction. */
    static Pragma value(String column, Consumer<Call> body) {
        return new Pragma(Kind.VALUE, Program.Access.NONE, column, body);
    }

    static Pragma echo(String column, Consumer<Call> body) {
        return new Pragma(Kind.ECHO, Program.Access.NONE, column, body);
    }

    List<String> columnNames() {
        return columns.isEmpty() ? List.of() : List.of(columns.split(" ", -1));
    }
}
