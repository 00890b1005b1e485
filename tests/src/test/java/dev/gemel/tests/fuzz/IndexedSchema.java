package dev.gemel.tests.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Makes up tables with many indexes, and views of every kind over them. All have the same columns, whose values are
 * spread evenly, so that no plan is cheap by luck.
 */
final class IndexedSchema {
    /** {@code id} and {@code name} are unique, and {@code rare} is mostly NULL. */
    static final List<String> COLUMNS = List.of("id", "many", "some", "few", "name", "code", "rare");

    static final int TABLES = 3;
    private static final int VIEWS = 12;
    private static final String ALL = String.join(", ", COLUMNS);

    /** An index or a primary key. In its terms and condition, {@code @} stands where a table's alias may. */
    record Index(List<String> terms, List<Boolean> descending, String condition) {}

    /** A table or a view, with the indexes of the tables beneath it. */
    record Source(String name, List<Index> indexes) {}

    private final Choices choices;
    private final int rows;
    private final List<String> statements = new ArrayList<>();
    private final List<Source> sources = new ArrayList<>();

    IndexedSchema(Choices choices, int rows) {
        this.choices = choices;
        this.rows = rows;
        // Tables share indexes, or no view over two of them could be searched.
        List<Index> shared = List.of(index(), index(), index());
        for (int i = 0; i < TABLES; i++) {
            addTable("t" + i, shared);
        }
        for (int i = 0; i < VIEWS; i++) {
            addView("v" + i);
        }
    }

    List<String> statements() {
        return statements;
    }

    /** The tables, and then the views. */
    List<Source> sources() {
        return sources;
    }

    /** A value of a term, as a literal; a larger number gives a later one. */
    String literal(String term, int number) {
        return switch (term) {
            case "@name", "@code COLLATE NOCASE" -> "'AMBER" + (10_000 + number) + "'";
            case "@code", "lower(@name)" -> "'amber" + (10_000 + number) + "'";
            default -> Integer.toString(number);
        };
    }

    int distinctValues(String term) {
        return switch (term) {
            case "@few" -> 4;
            case "@some", "@rare" -> 100;
            case "@many", "@many + 1", "@code", "@code COLLATE NOCASE" -> rows / 3;
            default -> rows;
        };
    }

    private Index index() {
        List<String> unused = new ArrayList<>(List.of(
                "@many",
                "@many",
                "@some",
                "@some",
                "@few",
                "@few",
                "@name",
                "@code",
                "@rare",
                "@id",
                "@many + 1",
                "lower(@name)",
                "@code COLLATE NOCASE"));
        List<String> terms = new ArrayList<>();
        List<Boolean> descending = new ArrayList<>();
        for (int i = choices.below(3); i >= 0; i--) {
            String term = choices.pick(unused);
            unused.removeIf(term::equals);
            terms.add(term);
            descending.add(choices.oneIn(4));
        }
        return new Index(terms, descending, choices.pick("", "", "", "", "@rare IS NOT NULL", "@few = 1"));
    }

    private void addTable(String name, List<Index> shared) {
        List<Index> indexes = new ArrayList<>(shared);
        indexes.add(index());
        String key = choices.pick("id", "id", "id", "few, id");
        statements.add("CREATE TABLE " + name
                + "(id INTEGER NOT NULL, many INT, some INT, few INT NOT NULL, name TEXT COLLATE NOCASE, code TEXT, rare INT, PRIMARY KEY("
                + key + ")" + (key.equals("id") ? "" : ", UNIQUE(id)") + choices.pick("", ", UNIQUE(name)") + ")"
                + choices.pick("", "", " WITHOUT ROWID"));
        statements.add("INSERT INTO " + name
                + " WITH RECURSIVE counter(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM counter LIMIT " + rows
                + ") SELECT n, "
                + Tables.draw(choices, rows / 3) + ", " + Tables.draw(choices, 100) + ", " + Tables.draw(choices, 4)
                + ", 'Amber' || (10000 + n * 7919 % " + rows + "), 'amber' || (10000 + "
                + Tables.draw(choices, rows / 3) + "), iif("
                + Tables.draw(choices, 50) + ", NULL, " + Tables.draw(choices, 100) + ") FROM counter");
        for (int i = 0; i < indexes.size(); i++) {
            Index index = indexes.get(i);
            List<String> terms = new ArrayList<>();
            index.terms().forEach(term -> terms.add(term + (index.descending().get(terms.size()) ? " DESC" : "")));
            statements.add(("CREATE INDEX " + name + "_" + i + " ON " + name + "(" + String.join(", ", terms) + ")"
                            + (index.condition().isEmpty() ? "" : " WHERE " + index.condition()))
                    .replace("@", ""));
        }
        indexes.add(0, new Index(List.of("@id"), List.of(false), ""));
        if (!key.equals("id")) {
            indexes.add(new Index(List.of("@few", "@id"), List.of(false, false), ""));
        }
        sources.add(new Source(name, indexes));
    }

    private void addView(String name) {
        Source first = beneath();
        String select = "SELECT " + ALL + " FROM " + first.name()
                + choices.pick("", "", " WHERE code <> ''", " WHERE some > 5");
        String second = beneath().name();
        List<String> keys = choices.pick(first.indexes()).terms().stream()
                .map(term -> term.replace("@", ""))
                .takeWhile(COLUMNS::contains)
                .limit(1 + choices.below(2))
                .toList();
        List<String> key = keys.isEmpty() ? List.of("id") : keys;
        String by = String.join(", ", key);
        String sql = switch (choices.below(11)) {
            case 0 -> select;
            case 1 -> select + " ORDER BY " + by;
            case 2, 3 -> select + " UNION ALL SELECT " + ALL + " FROM " + second;
            case 4 -> select + choices.pick(" UNION", " UNION", " EXCEPT") + " SELECT " + ALL + " FROM " + second;
            case 5, 6 ->
                select.replace(
                                ALL,
                                COLUMNS.stream()
                                        .map(column ->
                                                key.contains(column) ? column : "max(" + column + ") AS " + column)
                                        .collect(Collectors.joining(", ")))
                        + " GROUP BY " + by;
            case 7 -> select.replace("SELECT", "SELECT DISTINCT");
            case 8 ->
                select.replace(
                        ALL,
                        ALL.replace(
                                "rare",
                                choices.pick("count(*)", "rank()") + " OVER (PARTITION BY " + by
                                        + " ORDER BY id) AS rare"));
            default ->
                "SELECT l.id, l.many, l.some, l.few, l.name, r.code, " + choices.pick("r.rare", "coalesce(r.rare, 0)")
                        + " AS rare FROM " + first.name() + " l" + choices.pick(" JOIN ", " LEFT JOIN ") + second
                        + " r ON r.id = l." + choices.pick("id", "many");
        };
        statements.add("CREATE VIEW " + name + " AS " + sql);
        sources.add(new Source(name, first.indexes()));
    }

    private Source beneath() {
        return sources.get(choices.below(choices.oneIn(3) ? sources.size() : TABLES));
    }
}
