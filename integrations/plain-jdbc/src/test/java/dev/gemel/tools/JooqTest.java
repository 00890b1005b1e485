package dev.gemel.tools;

import static org.jooq.impl.DSL.constraint;
import static org.jooq.impl.DSL.field;
import static org.jooq.impl.DSL.name;
import static org.jooq.impl.DSL.rank;
import static org.jooq.impl.DSL.table;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.SQLDialect;
import org.jooq.Table;
import org.jooq.exception.IntegrityConstraintViolationException;
import org.jooq.impl.DSL;
import org.jooq.impl.SQLDataType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class JooqTest {
    private static final Table<?> WORDS = table(name("words"));
    private static final Field<Integer> ID = field(name("id"), SQLDataType.INTEGER.identity(true));
    private static final Field<String> WORD = field(name("word"), SQLDataType.VARCHAR(20));
    private static final Field<Integer> USES = field(name("uses"), SQLDataType.INTEGER);

    private Connection connection;
    private DSLContext sql;

    @BeforeEach
    void open() throws SQLException {
        connection = DriverManager.getConnection("jdbc:gemel::memory:");
        sql = DSL.using(connection, SQLDialect.SQLITE);
        sql.createTable(WORDS)
                .columns(ID, WORD, USES)
                .constraints(constraint("one_word").unique(WORD))
                .execute();
    }

    @AfterEach
    void close() throws SQLException {
        connection.close();
    }

    @Test
    void upsertsAndQueries() {
        for (String word : List.of("a", "b", "a", "c", "a", "b")) {
            sql.insertInto(WORDS, WORD, USES)
                    .values(word, 1)
                    .onConflict(WORD)
                    .doUpdate()
                    .set(USES, USES.plus(1))
                    .execute();
        }
        List<String> page = sql.select(WORD, rank().over().orderBy(USES.desc()))
                .from(WORDS)
                .orderBy(WORD)
                .limit(1, 2)
                .fetch(row -> row.value1() + row.value2());
        assertEquals(List.of("b2", "c3"), page);
    }

    @Test
    void returnsKeysAndRollsBack() {
        assertEquals(
                1, sql.insertInto(WORDS, WORD).values("a").returningResult(ID).fetchSingle(ID));
        assertThrows(
                IntegrityConstraintViolationException.class,
                () -> sql.transaction(inner -> {
                    inner.dsl().insertInto(WORDS, WORD).values("b").execute();
                    inner.dsl().insertInto(WORDS, WORD).values("a").execute();
                }));
        assertEquals(1, sql.fetchCount(WORDS));
    }

    @Test
    void readsTheSchema() {
        Table<?> words = sql.meta().getTables("words").get(0);
        assertEquals(
                List.of("id", "word", "uses"),
                Arrays.stream(words.fields()).map(Field::getName).toList());
        assertEquals("id", words.getPrimaryKey().getFields().get(0).getName());
        assertEquals("word", words.getUniqueKeys().get(0).getFields().get(0).getName());
    }
}
