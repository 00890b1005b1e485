package dev.gemel.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import kotlin.Unit;
import org.jetbrains.exposed.v1.core.Column;
import org.jetbrains.exposed.v1.core.Table;
import org.jetbrains.exposed.v1.core.vendors.SQLiteDialect;
import org.jetbrains.exposed.v1.jdbc.Database;
import org.jetbrains.exposed.v1.jdbc.QueriesKt;
import org.jetbrains.exposed.v1.jdbc.SchemaUtils;
import org.jetbrains.exposed.v1.jdbc.transactions.TransactionsKt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's two lines of Kotlin, from Java. */
class ExposedTest {
    @Test
    void aRegisteredPrefixGetsTheSqliteDialect(@TempDir Path directory) throws ReflectiveOperationException {
        Database.Companion.registerJdbcDriver("jdbc:gemel", "dev.gemel.jdbc.Driver", "SQLite");
        Database database = connect("jdbc:gemel:" + directory.resolve("app.db"));
        assertInstanceOf(SQLiteDialect.class, database.getDialect());

        Table cities = new Table("cities");
        Column<String> name = cities.varchar("name", 40, null);
        for (String city : List.of("Lisbon", "Porto")) {
            TransactionsKt.transaction(database, null, null, transaction -> {
                SchemaUtils.INSTANCE.create(new Table[] {cities}, false);
                return QueriesKt.insert(cities, (table, insert) -> {
                    insert.set(name, city);
                    return Unit.INSTANCE;
                });
            });
        }
        assertEquals(
                2L,
                TransactionsKt.<Long>transaction(
                        database,
                        null,
                        null,
                        transaction -> QueriesKt.selectAll(cities).count()));
    }

    /** {@code Database.connect(url)}. Kotlin's default arguments are in a synthetic method, with a bit for each one left out. */
    private static Database connect(String url) throws ReflectiveOperationException {
        Method connect = Arrays.stream(Database.Companion.getClass().getMethods())
                .filter(method ->
                        method.getName().equals("connect$default") && method.getParameterTypes()[1] == String.class)
                .findFirst()
                .orElseThrow();
        Object[] arguments = new Object[connect.getParameterCount()];
        arguments[0] = Database.Companion;
        arguments[1] = url;
        arguments[arguments.length - 2] = ~1;
        return (Database) connect.invoke(null, arguments);
    }
}
