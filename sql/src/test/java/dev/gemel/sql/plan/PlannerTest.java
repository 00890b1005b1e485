package dev.gemel.sql.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gemel.sql.Fixture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The plans for tables that are large enough to be measured, and that nobody has analyzed. */
class PlannerTest {
    private static final Fixture DATABASE = new Fixture("""
            CREATE TABLE song(id INTEGER PRIMARY KEY, album INT, title TEXT, added INT, state INT,
              name TEXT COLLATE NOCASE UNIQUE);
            CREATE INDEX by_album ON song(album);
            CREATE INDEX by_added ON song(added);
            CREATE INDEX by_state ON song(state);
            INSERT INTO song SELECT value, value / 3, 'title ' || (value % 1000), value / 3, value % 4, 'amber' || value
              FROM generate_series(1, 12000);
            CREATE TABLE task(id INTEGER PRIMARY KEY, site INT, n INT, job INT, hash INT, done INT, bad INT);
            CREATE INDEX by_site ON task(site, n);
            CREATE INDEX by_hash ON task(job, hash);
            CREATE INDEX by_progress ON task(job, done, bad);
            INSERT INTO task SELECT value, value % 3, value / 3, value % 2, value, 0, 0 FROM generate_series(1, 12000);
            CREATE TABLE site(id INTEGER PRIMARY KEY, town TEXT);
            INSERT INTO site VALUES (0, 'Oslo'), (1, 'Lima'), (2, 'Pune');
            CREATE VIEW both_ AS SELECT id, album AS n FROM song UNION ALL SELECT id, n FROM task;
            CREATE VIEW albums AS SELECT album, count(*) AS songs FROM song GROUP BY album""");

    @AfterAll
    static void close() {
        DATABASE.close();
    }

    private static void check(String query, String expected) {
        assertEquals(expected, DATABASE.plan(query));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            SELECT s.title FROM task a LEFT JOIN (SELECT * FROM song WHERE title <> '') s ON s.id = a.id WHERE a.id = 7 \
              => SEARCH a USING INTEGER PRIMARY KEY (rowid=?); SEARCH song USING INTEGER PRIMARY KEY (rowid=?) LEFT-JOIN
            SELECT * FROM both_ WHERE id IN (7, 8) \
              => SCAN both_; COMPOUND QUERY; LEFT-MOST SUBQUERY; SEARCH song USING INTEGER PRIMARY KEY (rowid=?); UNION ALL; SEARCH task USING INTEGER PRIMARY KEY (rowid=?)
            SELECT b.n FROM task a JOIN both_ b ON b.id = a.n WHERE a.id = 70 \
              => SEARCH a USING INTEGER PRIMARY KEY (rowid=?); SCAN b; COMPOUND QUERY; LEFT-MOST SUBQUERY; SEARCH song USING INTEGER PRIMARY KEY (rowid=?); UNION ALL; SEARCH task USING INTEGER PRIMARY KEY (rowid=?)
            SELECT * FROM both_ ORDER BY id DESC LIMIT 10 \
              => SCAN both_; MERGE; LEFT-MOST SUBQUERY; SCAN song; UNION ALL; SCAN task
            SELECT * FROM albums WHERE album IN (7, 8) \
              => SCAN albums; SEARCH song USING COVERING INDEX by_album (album=?)
            SELECT songs FROM task a LEFT JOIN albums ON album = a.n WHERE a.id = 70 \
              => SEARCH a USING INTEGER PRIMARY KEY (rowid=?); SCAN albums; SEARCH song USING COVERING INDEX by_album (album=?)
            """)
    void viewsTakeFiltersJoinKeysAndOrders(String query, String expected) {
        check(query, expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            SELECT * FROM task WHERE site IN (1, 2) AND n IN (500, 600) \
              => SEARCH task USING INDEX by_site (site=? AND n=?)
            SELECT * FROM task WHERE n = 500 \
              => SEARCH task USING INDEX by_site (ANY(site) AND n=?)
            SELECT * FROM task WHERE (site, n) > (1, 3900) ORDER BY site, n LIMIT 10 \
              => SEARCH task USING INDEX by_site ((site,n)>?)
            SELECT * FROM song WHERE name LIKE ? ORDER BY name LIMIT 10 \
              => SEARCH song USING INDEX sqlite_autoindex_song_1 (name>? AND name<?)
            SELECT DISTINCT site FROM task \
              => SCAN task USING COVERING INDEX by_site SKIPPING DUPLICATES; USE HASH TABLE FOR DISTINCT
            """)
    void searchesUseEveryColumnThatTheyCan(String query, String expected) {
        check(query, expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            SELECT * FROM song WHERE state IN (1, 2) ORDER BY id DESC LIMIT 10 \
              => SEARCH song USING INDEX by_state (state=?) MERGING RANGES
            SELECT * FROM song ORDER BY added DESC, title LIMIT 10 \
              => SCAN song USING INDEX by_added; USE SORTER FOR LAST TERMS OF ORDER BY
            SELECT * FROM song ORDER BY added NULLS LAST LIMIT 10 \
              => SCAN song USING INDEX by_added
            SELECT n FROM site JOIN task ON site = site.id WHERE site.id = ? ORDER BY n LIMIT 10 \
              => SEARCH site USING INTEGER PRIMARY KEY (rowid=?); SEARCH task USING COVERING INDEX by_site (site=?)
            SELECT row_number() OVER (ORDER BY added) FROM song LIMIT 10 \
              => SCAN song USING COVERING INDEX by_added; WINDOW
            """)
    void ordersComeFromIndexesInWholeOrInPart(String query, String expected) {
        check(query, expected);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            SELECT * FROM task WHERE job = ? AND hash = ? AND done = 0 AND bad = 0 \
              => SEARCH task USING INDEX by_hash (job=? AND hash=?)
            SELECT sum(length(title)) FROM song WHERE added > 10 \
              => SCAN song
            SELECT sum(length(title)) FROM song WHERE added > 3990 \
              => SEARCH song USING INDEX by_added (added>?)
            SELECT town, sum(hash) FROM site JOIN task ON site = site.id GROUP BY town \
              => SCAN site; SEARCH task USING INDEX by_site (site=?); USE HASH TABLE FOR GROUP BY
            SELECT title FROM song WHERE EXISTS (SELECT 1 FROM task WHERE hash = song.id AND site = 1 AND n = 5) \
              => SEARCH song USING INTEGER PRIMARY KEY (rowid=?); LIST SUBQUERY; SEARCH task USING INDEX by_site (site=? AND n=?); CORRELATED SCALAR SUBQUERY; SEARCH task USING INDEX by_site (site=? AND n=?)
            """)
    void statisticsComeUnasked(String query, String expected) {
        check(query, expected);
    }
}
