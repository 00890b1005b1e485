package dev.gemel.hibernate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import jakarta.persistence.OptimisticLockException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.Version;
import org.hibernate.cfg.Configuration;
import org.hibernate.community.dialect.SQLiteDialect;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.exception.ConstraintViolationException;
import org.hibernate.exception.ConstraintViolationException.ConstraintKind;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HibernateTest {
    private static final LocalDateTime DUE = LocalDateTime.parse("2024-01-31T23:10:05.123456");

    private String url;
    private SessionFactory factory;
    private final Author ada = new Author("Ada");

    @BeforeEach
    void createSchema(@TempDir Path directory) {
        url = "jdbc:gemel:" + directory.resolve("books.db") + "?foreign_keys=on";
        factory = open(url, "create-only");
        factory.inTransaction(session -> session.persist(ada));
    }

    @AfterEach
    void close() {
        factory.close();
    }

    @Test
    void onlyGemelGetsTheDialect() {
        assertTrue(GemelDialect.class.isAssignableFrom(dialectOf(factory)));
        try (SessionFactory sqlite = open("jdbc:sqlite::memory:", "none")) {
            assertEquals(SQLiteDialect.class, dialectOf(sqlite));
        }
    }

    @Test
    void defaultIdsComeWhileTheTransactionHoldsTheWriteLock() {
        factory.inTransaction(session -> {
            for (int i = 1; i <= 120; i++) {
                Book book = new Book(ada, "book " + i);
                session.persist(book);
                session.flush();
                assertEquals(i, book.id);
            }
        });
        List<Long> page =
                factory.fromSession(session -> session.createQuery("select id from Book order by id", Long.class)
                        .setFirstResult(100)
                        .setMaxResults(3)
                        .list());
        assertEquals(List.of(101L, 102L, 103L), page);
    }

    @Test
    void idsStayUniqueAfterARollbackAndARestart() {
        factory.inSession(session -> {
            session.beginTransaction();
            session.persist(new Book(ada, "abandoned"));
            session.getTransaction().rollback();
        });
        for (int i = 0; i < 60; i++) {
            save(new Book(ada, "book " + i));
        }
        factory.close();
        factory = open(url, "validate");
        save(new Book(ada, "after the restart"));
        assertEquals(61L, select("count(distinct id)"));
    }

    @Test
    void updatingAnUnchangedSchemaChangesNothing() {
        String schema = "select sql from sqlite_master where sql is not null order by name";
        List<String> before = factory.fromSession(
                session -> session.createNativeQuery(schema, String.class).list());
        factory.close();
        factory = open(url, "update");
        assertEquals(
                before,
                factory.fromSession(session ->
                        session.createNativeQuery(schema, String.class).list()));
    }

    @Test
    void aSchemaWithRowsCanBeDroppedAndCreated() {
        save(new Book(ada, "Notes"));
        factory.close();
        factory = open(url, "create");
        assertEquals(0L, select("count(*)"));
    }

    @Test
    void constraintsAreCreatedAndNamedByKind() {
        save(new Book(ada, "Notes"));
        assertEquals(ConstraintKind.UNIQUE, violation(session -> session.persist(new Author("Ada"))));
        assertEquals(ConstraintKind.UNIQUE, violation(session -> session.persist(new Book(ada, "Notes"))));
        assertEquals(
                Version.getVersionString().startsWith("6.")
                        ? ConstraintKind.OTHER
                        : ConstraintKind.valueOf("FOREIGN_KEY"),
                violation(session ->
                        session.createMutationQuery("delete from Author").executeUpdate()));
    }

    @Test
    void aStaleUpdateIsNoticed() {
        Book book = save(new Book(ada, "Notes"));
        factory.inTransaction(session -> session.find(Book.class, book.id).lent = true);
        book.title = "Sketch";
        assertThrows(OptimisticLockException.class, () -> factory.inTransaction(session -> session.merge(book)));
    }

    @Test
    void valuesComeBackAsSaved() {
        Book saved = saveFullBook();
        Book read = factory.fromSession(session -> session.find(Book.class, saved.id));
        assertTrue(read.lent);
        assertEquals(
                List.of(saved.price, saved.tag, saved.published, saved.opens, saved.due, saved.added, saved.summary),
                List.of(read.price, read.tag, read.published, read.opens, read.due, read.added, read.summary));
        assertEquals("2024-01-31 23:10:05.123456", select("cast(due as String)"));
    }

    @Test
    void datesWorkInQueries() {
        saveFullBook();
        for (String truth : List.of(
                "published = {1843-09-05}",
                "opens = time 09:30:00",
                "due = datetime 2024-01-31 23:10:05.123456",
                "added = offset datetime 2024-03-05 12:00:00+02:00",
                "added < instant",
                "year(due) = 2024 and month(due) = 1 and day(due) = 31 and hour(due) = 23 and minute(due) = 10",
                "extract(quarter from published) = 3 and extract(week from due) = 5",
                "published + 30 day = date 1843-10-05",
                "due + 1 month = datetime 2024-02-29 23:10:05.123456",
                "due - 2 week = datetime 2024-01-17 23:10:05.123456",
                "timestampadd(nanosecond, 876544000, due) = datetime 2024-01-31 23:10:06",
                "timestampadd(nanosecond, -223456000, due) = datetime 2024-01-31 23:10:04.9",
                "(date 1843-11-01 - published) by day = 57",
                "timestampdiff(hour, due, datetime 2024-02-01 02:00:00) = 2",
                "timestampdiff(month, published, date 1844-01-05) = 4",
                "timestampdiff(nanosecond, due, datetime 2024-01-31 23:10:06) = 876544000",
                "format(published as 'yyyy/MM') = '1843/09'",
                "locate('o', title, 3) = 7 and locate('N', title, 2) = 0")) {
            long matches = factory.fromSession(session ->
                    session.createQuery("from Book where " + truth, Book.class).getResultCount());
            assertEquals(1, matches, truth);
        }
    }

    @Test
    void nativeQueriesKeepTheClockAndTheFractions() {
        Book book = saveFullBook();
        Book cheap = new Book(ada, "Sketch");
        cheap.price = BigDecimal.TEN;
        save(cheap);
        for (String column : List.of("due", "due as deadline")) {
            Object due =
                    nativeColumn("select " + column + " from Book where lent").get(0);
            assertEquals(DUE, due instanceof Timestamp old ? old.toLocalDateTime() : due);
        }
        Object added = nativeColumn("select added from Book where lent").get(0);
        assertEquals(
                book.added,
                added instanceof Timestamp old ? old.toInstant() : ((LocalDateTime) added).toInstant(ZoneOffset.UTC));
        assertEquals(
                List.of(10.0, 12.35),
                nativeColumn("select sum(price) from Book group by title order by 1").stream()
                        .map(sum -> ((Number) sum).doubleValue())
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"date_class=integer", "date_class=text"})
    void anApplicationMovesFromSqlite(String keys, @TempDir Path directory) {
        factory.close();
        factory = open("jdbc:sqlite:" + directory.resolve("app.db") + "?" + keys, "create-only");
        Author author = new Author("Ada");
        factory.inTransaction(session -> session.persist(author));
        Book old = save(datedBook(author, "old"));
        factory.close();
        factory = open(
                "jdbc:gemel:" + directory.resolve("app.gemel") + "?" + keys + "&import_from="
                        + directory.resolve("app.db"),
                "none");
        save(datedBook(author, "new"));
        assertEquals(
                List.of(1),
                nativeColumn("select count(*) from (select distinct published, opens, due, added from Book)"));
        Book read = factory.fromSession(session -> session.find(Book.class, old.id));
        assertEquals(
                List.of(old.published, old.opens, old.due, old.added),
                List.of(read.published, read.opens, read.due, read.added));
        factory.inTransaction(session -> assertEquals(
                0,
                session.createMutationQuery("delete from Book where due < :cut")
                        .setParameter("cut", old.due.minusYears(4))
                        .executeUpdate()));
        for (String truth : List.of(
                "published = {2023-09-05} and opens = time 09:30:00 and due = datetime 2024-01-31 23:10:05.123",
                "added = offset datetime 2024-03-05 12:00:00+02:00",
                "added + 200 year > instant and due + 200 year > local datetime and published + 200 year > local date",
                "added < instant and due < current_timestamp and published < current_date",
                "day(due) = 31 and hour(due) = 23 and month(published) = 9 and minute(opens) = 30",
                "published + 90 day = date 2023-12-04 and due + 1 month = datetime 2024-02-29 23:10:05.123",
                "timestampdiff(hour, due, datetime 2024-02-01 02:00:00) = 2",
                "format(published as 'yyyy/MM') = '2023/09'")) {
            long matches = factory.fromSession(session ->
                    session.createQuery("from Book where " + truth, Book.class).getResultCount());
            assertEquals(2, matches, truth);
        }
    }

    private static Book datedBook(Author author, String title) {
        Book book = new Book(author, title);
        book.published = LocalDate.of(2023, 9, 5);
        book.opens = LocalTime.of(9, 30);
        book.due = DUE.truncatedTo(ChronoUnit.MILLIS);
        book.added = Instant.parse("2024-03-05T10:00:00Z");
        return book;
    }

    private List<Object> nativeColumn(String sql) {
        return factory.fromSession(
                session -> session.createNativeQuery(sql, Object.class).list());
    }

    private Book saveFullBook() {
        Book book = new Book(ada, "Notes on the engine");
        book.lent = true;
        book.price = new BigDecimal("12.35");
        book.tag = UUID.fromString("123e4567-e89b-12d3-a456-426614174000");
        book.published = LocalDate.of(1843, 9, 5);
        book.opens = LocalTime.of(9, 30);
        book.due = DUE;
        book.added = Instant.parse("2024-03-05T10:00:00Z");
        book.summary = "née Byron ".repeat(2000);
        return save(book);
    }

    private Book save(Book book) {
        factory.inTransaction(session -> session.persist(book));
        return book;
    }

    private Object select(String expression) {
        return factory.fromSession(session -> session.createQuery("select " + expression + " from Book", Object.class)
                .getSingleResult());
    }

    private ConstraintKind violation(Consumer<Session> work) {
        return assertThrows(ConstraintViolationException.class, () -> factory.inTransaction(work))
                .getKind();
    }

    private static Class<?> dialectOf(SessionFactory factory) {
        return factory.unwrap(SessionFactoryImplementor.class)
                .getJdbcServices()
                .getDialect()
                .getClass();
    }

    private static SessionFactory open(String url, String schemaAction) {
        return new Configuration()
                .addAnnotatedClass(Author.class)
                .addAnnotatedClass(Book.class)
                .setProperty("hibernate.connection.url", url)
                .setProperty("hibernate.hbm2ddl.auto", schemaAction)
                .setProperty("hibernate.hbm2ddl.halt_on_error", true)
                .buildSessionFactory();
    }
}
