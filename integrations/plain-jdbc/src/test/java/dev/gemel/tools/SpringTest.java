package dev.gemel.tools;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.core.simple.SimpleJdbcInsert;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

class SpringTest {
    public record User(long id, String name, LocalDateTime seen) {}

    private DriverManagerDataSource source;
    private JdbcTemplate jdbc;

    @BeforeEach
    void open(@TempDir Path directory) {
        source = new DriverManagerDataSource("jdbc:gemel:" + directory.resolve("app.db") + "?busy_timeout=10");
        jdbc = new JdbcTemplate(source);
        jdbc.execute("CREATE TABLE users(id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, seen TIMESTAMP)");
    }

    @Test
    void insertsByMetadataAndMapsRows() {
        LocalDateTime seen = LocalDateTime.parse("2024-03-05T10:00:00.123456");
        jdbc.batchUpdate("INSERT INTO users(name) VALUES (?)", List.of(new Object[] {"a"}, new Object[] {"b"}));
        Number id = new SimpleJdbcInsert(source)
                .withTableName("users")
                .usingGeneratedKeyColumns("id")
                .executeAndReturnKey(Map.of("name", "Ada", "seen", seen));
        User read = JdbcClient.create(source)
                .sql("SELECT * FROM users WHERE id = :id")
                .param("id", id)
                .query(User.class)
                .single();
        assertEquals(new User(3, "Ada", seen), read);
    }

    @Test
    void aNestedTransactionRollsBackAlone() {
        transaction(TransactionDefinition.PROPAGATION_REQUIRED).executeWithoutResult(outer -> {
            add("kept");
            assertThrows(
                    DuplicateKeyException.class,
                    () -> transaction(TransactionDefinition.PROPAGATION_NESTED).executeWithoutResult(inner -> {
                        add("undone");
                        add("kept");
                    }));
        });
        assertEquals(List.of("kept"), jdbc.queryForList("SELECT name FROM users", String.class));
    }

    @Test
    void aReadOnlyTransactionRefusesWrites() {
        TransactionTemplate reading = transaction(TransactionDefinition.PROPAGATION_REQUIRED);
        reading.setReadOnly(true);
        assertThrows(DataAccessException.class, () -> reading.executeWithoutResult(status -> add("Ada")));
        assertEquals(List.of(), reading.execute(status -> jdbc.queryForList("SELECT * FROM users")));
    }

    @Test
    void errorsAreTranslated() {
        add("Ada");
        assertThrows(DuplicateKeyException.class, () -> add("Ada"));
        assertEquals(
                DataIntegrityViolationException.class,
                assertThrows(DataAccessException.class, () -> add(null)).getClass());
        assertThrows(BadSqlGrammarException.class, () -> jdbc.execute("SELECT * FROM nothing_here"));
        assertThrows(BadSqlGrammarException.class, () -> jdbc.execute("SELEC 1"));
        transaction(TransactionDefinition.PROPAGATION_REQUIRED).executeWithoutResult(holder -> {
            add("holds the lock");
            assertThrows(
                    CannotAcquireLockException.class,
                    () -> transaction(TransactionDefinition.PROPAGATION_REQUIRES_NEW)
                            .executeWithoutResult(waiter -> add("waits")));
        });
    }

    private void add(String name) {
        jdbc.update("INSERT INTO users(name) VALUES (?)", name);
    }

    private TransactionTemplate transaction(int propagation) {
        TransactionTemplate template = new TransactionTemplate(new JdbcTransactionManager(source));
        template.setPropagationBehavior(propagation);
        return template;
    }
}
