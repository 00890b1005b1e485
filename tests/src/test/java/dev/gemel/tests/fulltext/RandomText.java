package dev.gemel.tests.fulltext;

import java.util.List;
import java.util.Random;

/** Seeded documents and queries, in several scripts. */
final class RandomText {
    private static final List<String> WORDS =
            List.of(("the a of run running runs ran relational relate conditional hopping hoped"
                            + " ponies caresses agreed sky happy generalization controlling sea search seal Season x1 42 3.14 e-mail it's under_score"
                            + " café CAFÉ cafe cafe\u0301 Việt viet Straße İstanbul ǅ naïve Ёлка елка поиск Поиска ΟΔΟΣ οδος 東京 東京都 検索 서울"
                            + " खोज بحث חיפוש ค้นหา 𐐀𐐁 😀 🦊 ① NEAR or")
                    .split(" ", -1));
    private static final List<String> GAPS = List.of(" ", " ", " ", " ", " ", ", ", ". ", ": ", "\n", "—", "。", "");

    final Random random;
    private final boolean hasPositions;
    private final boolean hasColumns;

    RandomText(long seed, String options) {
        random = new Random(seed);
        hasPositions = !options.contains("detail");
        hasColumns = !options.contains("detail=none");
    }

    String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    String word() {
        return WORDS.get(random.nextInt(random.nextBoolean() ? WORDS.size() : 7));
    }

    /** A column's value, in SQL. */
    String value() {
        int kind = random.nextInt(25);
        if (kind < 3) {
            return kind == 0 ? "NULL" : kind == 1 ? "42" : "''";
        }
        StringBuilder text = new StringBuilder(pick("", "", "(", " "));
        for (int i = 1 + random.nextInt(kind < 6 ? 120 : 14); i > 0; i--) {
            text.append(word()).append(GAPS.get(random.nextInt(GAPS.size())));
        }
        return quote(text.toString());
    }

    static String quote(String text) {
        return "'" + text.replace("'", "''") + "'";
    }

    String query(int depth) {
        int kind = random.nextInt(depth == 0 ? 4 : 8);
        if (kind < 4) {
            return kind == 0 ? group() + " " + group() : group();
        }
        String both = query(depth - 1) + pick(" AND ", " OR ", " OR ", " NOT ") + query(depth - 1);
        return kind == 4 ? filter() + "(" + both + ")" : kind == 5 ? "(" + both + ")" : both;
    }

    private String group() {
        if (hasPositions && random.nextInt(6) == 0) {
            return filter() + "NEAR(" + phrase() + " " + phrase() + (random.nextInt(3) == 0 ? " " + phrase() : "")
                    + pick("", ", 0", ", 2", ",30") + ")";
        }
        return filter() + (hasPositions && random.nextInt(12) == 0 ? "^" : "") + phrase();
    }

    private String filter() {
        return hasColumns && random.nextInt(5) == 0
                ? pick("a", "B", "c", "-a", "{a b}", "-{b c}", "\"b\"") + " : "
                : "";
    }

    private String phrase() {
        String word = word();
        return switch (random.nextInt(hasPositions ? 12 : 10)) {
            case 0, 1 ->
                "\""
                        + word.substring(
                                0,
                                word.offsetByCodePoints(0, 1 + random.nextInt(word.codePointCount(0, word.length()))))
                        + "\"*";
            case 10 -> "\"" + word + " " + word() + "\"";
            case 11 -> phrase() + " + " + phrase();
            default -> "\"" + word + "\"";
        };
    }

    /** Any tokens of the query language, in any order. */
    String jumble() {
        StringBuilder text = new StringBuilder("the");
        for (int i = random.nextInt(6); i > 0; i--) {
            text.append(pick(" ", " ", ""))
                    .append(pick(
                            "a", "b", "run", "of", "AND", "OR", "NOT", "NEAR(", "(", ")", "{", "}", ":", ",", "+", "*",
                            "-", "^", "\"", "\"\"", "3", "."));
        }
        return text.toString();
    }
}
