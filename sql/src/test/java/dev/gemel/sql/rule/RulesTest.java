package dev.gemel.sql.rule;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gemel.sql.Fixture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each rule, by a query and what it becomes. A column prints as its source's number and its position. */
class RulesTest {
    private static final Fixture DATABASE = new Fixture("""
            CREATE TABLE a(id INTEGER PRIMARY KEY, x INT, name TEXT COLLATE NOCASE, any);
            CREATE TABLE b(id INTEGER PRIMARY KEY, x INT, y INT)""");

    @AfterAll
    static void close() {
        DATABASE.close();
    }

    private static void check(String query, String expected) {
        assertEquals(expected, DATABASE.rewritten(query));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            SELECT s.z FROM a, (SELECT x + 1 AS z FROM b WHERE y > 0) s WHERE s.z = 2 \
              => SELECT (#1.1 + 1) FROM a#0, b#1 WHERE #1.2 > 0 AND (#1.1 + 1) = 2
            SELECT s.y, s.one FROM a LEFT JOIN (SELECT id, y, 1 AS one FROM b WHERE y > 0) s ON s.id = a.x \
              => SELECT #1.2, CASE(#1.3 IS NOT NULL, 1, NULL) FROM a#0 LEFT JOIN b#1 ON #1.2 > 0 AND #1.3 = #0.1
            SELECT x FROM (SELECT x FROM b ORDER BY y) LIMIT 3 \
              => SELECT #0.1 FROM b#0 ORDER BY #0.2 LIMIT 3
            SELECT count(*) FROM (SELECT x FROM b ORDER BY y) \
              => SELECT #2.0 FROM b#0 AGGREGATE #2 count()
            SELECT group_concat(x) FROM (SELECT x FROM b ORDER BY y) \
              => SELECT #2.0 FROM (SELECT #0.1 FROM b#0 ORDER BY #0.2)#1 AGGREGATE #2 group_concat(#1.0)
            SELECT r FROM (SELECT random() AS r FROM b) WHERE r > 0 \
              => SELECT #1.0 FROM (SELECT random() FROM b#0)#1 WHERE #1.0 > 0
            """)
    void flattensSubqueries(String query, String expected) {
        check(query, expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            SELECT y FROM a LEFT JOIN b ON b.x < a.x WHERE y + 1 > 2 \
              => SELECT #1.2 FROM a#0, b#1 WHERE #1.1 < #0.1 AND (#1.2 + 1) > 2
            SELECT y FROM a LEFT JOIN b ON b.x < a.x WHERE y IS NULL \
              => SELECT #1.2 FROM a#0 LEFT JOIN b#1 ON #1.1 < #0.1 WHERE #1.2 IS NULL
            SELECT y FROM a FULL JOIN b ON b.x < a.x WHERE a.x > 2 \
              => SELECT #1.2 FROM a#0 LEFT JOIN b#1 ON #1.1 < #0.1 WHERE #0.1 > 2
            """)
    void simplifiesOuterJoins(String query, String expected) {
        check(query, expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            SELECT a.x FROM a LEFT JOIN b ON b.id = a.x \
              => SELECT #0.1 FROM a#0
            SELECT a.x FROM a LEFT JOIN b ON b.y = a.x \
              => SELECT #0.1 FROM a#0 LEFT JOIN b#1 ON #1.2 = #0.1
            SELECT DISTINCT a.x FROM a LEFT JOIN b ON b.y = a.x \
              => SELECT DISTINCT #0.1 FROM a#0
            """)
    void dropsUnusedJoins(String query, String expected) {
        check(query, expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            SELECT id FROM b WHERE (x = 1 AND y > 2) OR (x = 1 AND id < 3) \
              => SELECT #0.3 FROM b#0 WHERE #0.1 = 1 AND (#0.2 > 2 OR #0.3 < 3)
            SELECT id FROM b WHERE x = 1 OR 2 = x OR x = ? \
              => SELECT #0.3 FROM b#0 WHERE #0.1 IN {3 VALUES}
            SELECT id FROM b WHERE x = 1 OR y = 1 \
              => SELECT #0.3 FROM b#0 WHERE (#0.1 = 1 OR #0.2 = 1)
            """)
    void normalizesConditions(String query, String expected) {
        check(query, expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            SELECT y FROM a, b WHERE a.x = b.x AND a.x = 5 \
              => SELECT #1.2 FROM a#0, b#1 WHERE #0.1 = #1.1 AND #0.1 = 5 AND #1.1 = 5
            SELECT y FROM a, b WHERE a.x = b.x AND a.x > 5 \
              => SELECT #1.2 FROM a#0, b#1 WHERE #0.1 = #1.1 AND #0.1 > 5 IMPLYING #1.1 > 5
            SELECT y FROM a, b WHERE a.name = b.x AND a.name = 'a' \
              => SELECT #1.2 FROM a#0, b#1 WHERE #0.2 = #1.1 AND #0.2 = 'a'
            SELECT y FROM b WHERE x = 1 AND x > ? \
              => SELECT #0.2 FROM b#0 WHERE #0.1 = 1 AND #0.1 > ?1 AND 1 > ?1
            """)
    void propagatesEqualitiesAndConstants(String query, String expected) {
        check(query, expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            SELECT x FROM b GROUP BY x HAVING x = 1 AND sum(y) > 2 \
              => SELECT #0.1 FROM b#0 WHERE #0.1 = 1 AGGREGATE #1 sum(#0.2) GROUP BY #0.1 HAVING #1.0 > 2
            SELECT any FROM a GROUP BY any HAVING typeof(any) = 'real' \
              => SELECT #0.3 FROM a#0 AGGREGATE #1 GROUP BY #0.3 HAVING typeof(#0.3) = 'real'
            """)
    void movesHavingToWhere(String query, String expected) {
        check(query, expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            SELECT x FROM (SELECT x FROM a UNION ALL SELECT y FROM b) WHERE x IN (7, 8) \
              => SELECT #2.0 FROM (SELECT #0.1 FROM a#0 WHERE #0.1 IN {2 VALUES} UNION ALL SELECT #1.2 FROM b#1 WHERE #1.2 IN {2 VALUES})#2
            SELECT n FROM (SELECT x, count(*) AS n FROM b GROUP BY x) WHERE x = 7 AND n > 1 \
              => SELECT #2.1 FROM (SELECT NULL, #1.0 FROM b#0 WHERE #0.1 = 7 AGGREGATE #1 count() GROUP BY #0.1 HAVING #1.0 > 1)#2
            SELECT r FROM (SELECT x, y, rank() OVER (PARTITION BY x ORDER BY y) AS r FROM b) WHERE x = 7 AND y = 8 \
              => SELECT #2.2 FROM (SELECT NULL, #0.2, #1.0 FROM b#0 WHERE #0.1 = 7 WINDOW #1)#2 WHERE #2.1 = 8
            SELECT x FROM (SELECT x FROM b LIMIT 9) WHERE x = 7 \
              => SELECT #1.0 FROM (SELECT #0.1 FROM b#0 LIMIT 9)#1 WHERE #1.0 = 7
            SELECT name FROM (SELECT name FROM a EXCEPT SELECT y FROM b) WHERE name = 'a' COLLATE BINARY \
              => SELECT #2.0 FROM (SELECT #0.2 FROM a#0 EXCEPT SELECT #1.2 FROM b#1)#2 WHERE #2.0 = 'a'
            """)
    void pushesFiltersDown(String query, String expected) {
        check(query, expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            SELECT x FROM (SELECT x, y FROM b LIMIT 9) \
              => SELECT #1.0 FROM (SELECT #0.1, NULL FROM b#0 LIMIT 9)#1
            SELECT x FROM (SELECT DISTINCT x, y FROM b) \
              => SELECT #1.0 FROM (SELECT DISTINCT #0.1, #0.2 FROM b#0)#1
            """)
    void prunesColumns(String query, String expected) {
        check(query, expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            SELECT id FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.x = a.id AND y = 5) \
              => SELECT #0.4 FROM a#0 WHERE EXISTS {SELECT NULL FROM b#1 WHERE #1.1 = #2.0 AND #1.2 = 5} WITH #2(#0.4) IMPLYING #0.4 IN {SELECT #1.1 FROM b#1 WHERE #1.2 = 5}
            SELECT id FROM a WHERE NOT EXISTS (SELECT 1 FROM b WHERE b.x = a.id) \
              => SELECT #0.4 FROM a#0 WHERE NOT(EXISTS {SELECT NULL FROM b#1 WHERE #1.1 = #2.0} WITH #2(#0.4))
            """)
    void decorrelatesExists(String query, String expected) {
        check(query, expected);
    }
}
