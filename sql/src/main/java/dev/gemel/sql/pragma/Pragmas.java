package dev.gemel.sql.pragma;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.command.StoredRows;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.runtime.ListingFunction;
import dev.gemel.sql.runtime.ListingProgram;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds pragmas by name, as statements and as table-valued functions. */
public final class Pragmas {
    private Pragmas() {}

    public static Program compile(SessionState state, Statement.Pragma statement) {
        String name = Names.fold(statement.name().name().text());
        String database = statement.name().databaseText();
        String argument = statement.value();
        Schema schema = state.engine().catalog().schema(database == null ? "main" : database);
        if (schema == null) {
            throw SqlException.error("unknown database " + database);
        }
        Pragma pragma = find(name);
        if (pragma == null) {
            return ignored(name);
        }
        boolean sets = argument != null && pragma.kind() == Pragma.Kind.VALUE;
        Program.Access access = pragma.access();
        if (access.writes()) {
            access = Program.Access.writeAll(state.engine().catalog(), state.stores());
        } else if (sets && access == Program.Access.READ) {
            access = Program.Access.write(schema.id());
        }
        return new ListingProgram(access, sets ? List.of() : pragma.columnNames()) {
            private final List<String> warnings = new ArrayList<>();

            @Override
            protected void fill(StoredRows into) {
                warnings.clear();
                pragma.body().accept(new Pragma.Call(state, database, argument, into, warnings));
            }

            @Override
            public List<String> warnings() {
                return List.copyOf(warnings);
            }
        };
    }

    /** The function for {@code pragma_NAME}; null unless that pragma gives rows and changes nothing. */
    public static @Nullable TableFunction tableFunction(SessionState state, String name) {
        Pragma pragma = find(name);
        if (pragma == null || pragma.kind() == Pragma.Kind.ACTION) {
            return null;
        }
        boolean takesArgument = pragma.kind() == Pragma.Kind.QUERY;
        return new ListingFunction(
                pragma.columnNames(),
                takesArgument ? List.of("arg", "schema") : List.of("schema"),
                (arguments, rows) -> {
                    String database = text(arguments[arguments.length - 1]);
                    if (database != null && state.engine().catalog().schema(database) == null) {
                        throw SqlException.error("unknown database " + database);
                    }
                    pragma.body()
                            .accept(new Pragma.Call(
                                    state,
                                    database,
                                    takesArgument ? text(arguments[0]) : null,
                                    rows,
                                    new ArrayList<>()));
                });
    }

    private static @Nullable String text(Value value) {
        return value.isNull() ? null : value.asString();
    }

    private static @Nullable Pragma find(String name) {
        Pragma pragma = SettingPragmas.find(name);
        pragma = pragma != null ? pragma : SchemaPragmas.find(name);
        pragma = pragma != null ? pragma : StoragePragmas.find(name);
        pragma = pragma != null ? pragma : CheckPragmas.find(name);
        return pragma != null ? pragma : HabitPragmas.find(name);
    }

    /** SQLite ignores an unknown pragma, and programs rely on that; the warning is for the one who mistyped. */
    private static Program ignored(String name) {
        return new ListingProgram(Program.Access.NONE, List.of()) {
            @Override
            protected void fill(StoredRows into) {}

            @Override
            public List<String> warnings() {
                return List.of("unknown pragma " + name + " was ignored");
            }
        };
    }
}
