package dev.gemel.tests.fulltext;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.sql.user.UserDefinitions;
import dev.gemel.sql.user.UserTokenizer;
import dev.gemel.tests.beyond.Sql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The built-in tokenizers make SQLite's tokens, and a user's own is a tokenizer like them. */
class TokenizersTest {
    /** Each character alone and within a word. Without the soak profile, the alphabets and a sample of the rest. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "unicode61",
                "unicode61 remove_diacritics 2 categories ''Ll Lu Mn P* Sm Nd Cf''",
                "unicode61 remove_diacritics 0"
            })
    void charactersAreClassedAndFoldedAsInSqlite(String tokenizer) throws SQLException {
        StringBuilder text = new StringBuilder();
        for (int c = 1;
                c <= Character.MAX_CODE_POINT;
                c += c < 0x600 || (c >= 0x1e00 && c < 0x2000) || Boolean.getBoolean("gemel.soak") ? 1 : 1 + c / 400) {
            if (c < Character.MIN_SURROGATE || c > Character.MAX_SURROGATE) {
                text.appendCodePoint(c).append('q').appendCodePoint(c).append(' ');
            }
        }
        assertSameTokens(tokenizer, RandomText.quote(text.toString()));
    }

    @Test
    void stemsAreThoseOfSqlite() throws SQLException {
        String[] parts =
                ("a e i o u y b c l ll s ss t w x z n r tt é sses ies eed ed ing at bl iz ational tional enci anci izer logi bli alli entli eli ousli"
                                + " ization ation ator alism iveness fulness ousness aliti iviti biliti ical ness icate iciti ful ative alize al ance ence er ic able"
                                + " ible ant ement ment ent ion ou ism ate iti ous ive ize")
                        .split(" ", -1);
        Random random = new Random(1);
        StringBuilder text = new StringBuilder("ab".repeat(31) + "ed " + "ab".repeat(31) + "ing");
        for (int i = 0; i < 30_000; i++) {
            text.append(random.nextInt(4) == 0 ? " " : "")
                    .append(parts[random.nextInt(random.nextBoolean() ? 20 : parts.length)]);
        }
        assertSameTokens("porter unicode61 remove_diacritics 0", RandomText.quote(text.toString()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"unicode61", "ascii", "trigram"})
    void malformedAndHugeTextIsCutAsInSqlite(String tokenizer) throws SQLException {
        assertSameTokens(tokenizer, "CAST(x'61c3208062eda08063000164f888808065e282' AS TEXT)");
        assertSameTokens(tokenizer, "printf('%." + (tokenizer.equals("trigram") ? 300 : 40_000) + "c end', 'x')");
    }

    private static void assertSameTokens(String tokenizer, String value) throws SQLException {
        List<List<String>> both = new ArrayList<>();
        for (String url : List.of("jdbc:sqlite::memory:?limit_sql_length=100000000", "jdbc:gemel::memory:")) {
            try (Sql sql = new Sql(url)) {
                sql.run(
                        "CREATE VIRTUAL TABLE t USING fts5(a, tokenize = '" + tokenizer + "')",
                        "CREATE VIRTUAL TABLE v USING fts5vocab(t, instance)",
                        "INSERT INTO t VALUES (" + value + ")");
                both.add(sql.rows("SELECT offset, hex(term) FROM v ORDER BY offset"));
            }
        }
        assertFalse(both.get(0).isEmpty());
        assertIterableEquals(both.get(0), both.get(1));
    }

    /** The example in the docs. */
    private static void characters(String text, boolean query, UserTokenizer.Tokens tokens) {
        Matcher run = Pattern.compile("([\\p{IsHan}\\p{IsHiragana}\\p{IsKatakana}ー]+)|[\\p{IsLatin}\\d]+")
                .matcher(text);
        while (run.find()) {
            if (run.group(1) == null) {
                tokens.add(run.group().toLowerCase(Locale.ROOT), run.start(), run.end());
                continue;
            }
            for (int at = run.start(); at < run.end(); at = text.offsetByCodePoints(at, 1)) {
                tokens.add(Character.toString(text.codePointAt(at)), at, text.offsetByCodePoints(at, 1));
            }
        }
    }

    @Test
    void aUsersTokenizerIndexesSearchesAndHighlights() throws SQLException {
        try (Sql sql = new Sql("jdbc:gemel:mem:tokenizers");
                Sql other = new Sql("jdbc:gemel:mem:tokenizers")) {
            sql.connection
                    .unwrap(UserDefinitions.class)
                    .createTokenizer("cjk", arguments -> TokenizersTest::characters);
            sql.run(
                    "CREATE VIRTUAL TABLE t USING fts5(a, tokenize = 'porter CJK')",
                    "INSERT INTO t VALUES ('😀𠮷野家は東京都でRunning'), ('京都の東')");
            assertEquals("😀𠮷野家は[東京]都で[Running]", sql.text("SELECT highlight(t, 0, '[', ']') FROM t('東京 runs')"));
            assertEquals("1,2", sql.text("SELECT rowid FROM t('京都')"));
            assertEquals("2", other.text("SELECT count(*) FROM t"));
            assertEquals(
                    "no such tokenizer: CJK",
                    assertThrows(SQLException.class, () -> other.run("DELETE FROM t"))
                            .getMessage());
        }
    }

    @Test
    void aTokenizerThatFailsUndoesOnlyItsStatement() throws SQLException {
        try (Sql sql = new Sql("jdbc:gemel::memory:")) {
            UserDefinitions definitions = sql.connection.unwrap(UserDefinitions.class);
            definitions.createTokenizer(
                    "three", arguments -> (text, query, tokens) -> tokens.add(arguments.get(0) + text, 0, 3));
            sql.run(
                    "CREATE TABLE n(a)",
                    "CREATE VIRTUAL TABLE t USING fts5(a, tokenize = 'three x', content = n, follow = on)",
                    "BEGIN",
                    "INSERT INTO n VALUES ('long')");
            for (String write : List.of("INSERT INTO n VALUES ('no')", "UPDATE n SET a = 'no'")) {
                assertTrue(assertThrows(SQLException.class, () -> sql.run(write))
                        .getMessage()
                        .startsWith("tokenizer three failed"));
            }
            sql.run("COMMIT");
            assertEquals("long", sql.text("SELECT a FROM n"));
            assertEquals("[lon]g", sql.text("SELECT highlight(t, 0, '[', ']') FROM t('long')"));
            assertEquals("ok", sql.text("PRAGMA integrity_check"));
        }
    }
}
