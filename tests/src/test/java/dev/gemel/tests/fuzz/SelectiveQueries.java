package dev.gemel.tests.fuzz;

import dev.gemel.tests.fuzz.IndexedSchema.Index;
import dev.gemel.tests.fuzz.IndexedSchema.Source;
import dev.gemel.tests.fuzz.Query.Certainty;
import java.util.ArrayList;
import java.util.List;

/** Makes up one query that an index of an {@link IndexedSchema} may answer from a few entries. */
final class SelectiveQueries {
    /** Conditions on an index's first terms, and an order that its later terms give at least in part. */
    private record Search(List<String> conditions, List<String> order) {
        String where() {
            return conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions);
        }
    }

    private final Choices choices;
    private final IndexedSchema schema;

    SelectiveQueries(Choices choices, IndexedSchema schema) {
        this.choices = choices;
        this.schema = schema;
    }

    Query query() {
        Source source = source();
        String from = " FROM " + source.name() + " a";
        int form = choices.below(12);
        Search search = search(source, "a.", form < 7);
        String first = search.order().get(0).replace(" DESC", "");
        String order = " ORDER BY " + String.join(", ", search.order());
        return choices.part(() -> switch (form) {
            case 0, 1 ->
                Query.of("SELECT " + choices.pick("a.id, a.code", "sum(a.some)", "DISTINCT a.few") + from
                        + search.where());
            case 2, 3 ->
                Query.of("SELECT a.id, b.code" + from + join("b", "a")
                        + choices.part(() -> choices.oneIn(3) ? join("c", choices.pick("a", "b")) : "")
                        + search.where());
            case 4 -> Query.of("SELECT a.id, b.code FROM " + backwards(source) + search.where());
            case 5 -> Query.of(correlated(from, search));
            case 6 -> {
                Source outer = source();
                String key = key(outer);
                yield Query.of("SELECT b.id FROM " + outer.name() + " b WHERE b." + key + " IN (SELECT a." + key + from
                        + search.where() + ")");
            }
            case 7, 8 ->
                limited("SELECT " + choices.pick("a.id, a.code", first + ", a.id") + from + search.where() + order);
            case 9 -> limited("SELECT a.id, b.code" + from + join("b", "a") + search.where() + order);
            case 10 -> Query.of("SELECT " + choices.pick("min(", "max(") + first + ")" + from + search.where());
            default ->
                limited(choices.pick(
                        "SELECT " + first + ", count(*)" + from + search.where() + " GROUP BY 1"
                                + choices.pick("", " ORDER BY 1"),
                        "SELECT DISTINCT " + first + from + search.where() + choices.pick("", " ORDER BY 1"),
                        "SELECT " + first + from + search.where() + choices.pick(" UNION ALL", " UNION") + " SELECT "
                                + first + " FROM " + source().name() + " a" + search.where() + " ORDER BY 1"));
        });
    }

    private Query limited(String sql) {
        return new Query(
                sql + choices.pick(" LIMIT «10»", " LIMIT 1", " LIMIT 10 OFFSET 20"),
                List.of(Certainty.OPEN, Certainty.OPEN),
                false);
    }

    private Source source() {
        return choices.part(() -> schema.sources()
                .get(choices.below(choices.oneIn(2) ? schema.sources().size() : IndexedSchema.TABLES)));
    }

    /** A column that an index may find few rows by. */
    private String key(Source source) {
        return choices.pick(source.indexes().stream()
                .map(index -> index.terms().get(0).replace("@", ""))
                .filter(term -> List.of("id", "many", "name", "code").contains(term))
                .toList());
    }

    private String join(String alias, String to) {
        return choices.part(() -> {
            Source source = source();
            String key = key(source);
            return choices.pick(" JOIN ", " LEFT JOIN ") + source.name() + " " + alias + " ON " + match(alias, key, to)
                    + choices.pick("", "", " AND " + alias + ".some <> 3");
        });
    }

    /** The searched source comes second, so the join must be turned round. */
    private String backwards(Source searched) {
        Source other = source();
        return other.name() + " b" + choices.pick(" JOIN ", " JOIN ", " LEFT JOIN ", " RIGHT JOIN ") + searched.name()
                + " a ON " + match("b", key(other), "a");
    }

    private String match(String alias, String key, String to) {
        String x = alias + "." + key;
        String y = to + "." + key;
        return key.equals("id") && choices.oneIn(3)
                ? choices.pick(
                        x + " = " + to + ".many",
                        x + " BETWEEN " + y + " AND " + y + " + 2",
                        x + " IN (" + y + ", " + to + ".many)",
                        "(" + x + " = " + y + " OR " + x + " = " + to + ".many)")
                : x + choices.pick(" = ", " = ", " IS ") + y;
    }

    private String correlated(String from, Search search) {
        Source source = source();
        String inner = " FROM " + source.name() + " b WHERE " + match("b", key(source), "a") + ")";
        return choices.oneIn(2)
                ? "SELECT a.id, (SELECT " + choices.pick("count(*)", "max(b.some)") + inner + from + search.where()
                : "SELECT a.id" + from + search.where() + choices.pick(" AND", " AND NOT") + " EXISTS (SELECT 1"
                        + inner;
    }

    /** @param narrow whether few rows must pass, as no LIMIT follows */
    private Search search(Source source, String alias, boolean narrow) {
        return choices.part(() -> {
            Search search = choices.part(() -> search(choices.pick(source.indexes()), narrow));
            List<String> conditions = new ArrayList<>(search.conditions());
            if (narrow && choices.oneIn(6)) {
                Search other = choices.part(() -> search(choices.pick(source.indexes()), true));
                conditions = new ArrayList<>(List.of("(" + String.join(" AND ", conditions)
                        + choices.pick(" OR ", " OR ", " AND ") + String.join(" AND ", other.conditions()) + ")"));
            }
            if (choices.oneIn(4)) {
                conditions.add(choices.pick("@some <> 7", "@few < 3", "@id > 10", "@few IN (0, 1)"));
            }
            return new Search(qualify(conditions, alias), qualify(search.order(), alias));
        });
    }

    private static List<String> qualify(List<String> texts, String alias) {
        return texts.stream().map(text -> text.replace("@", alias)).toList();
    }

    private Search search(Index index, boolean narrow) {
        List<String> terms = index.terms();
        List<String> conditions = new ArrayList<>();
        int fixed = narrow ? terms.size() - choices.below(2) : choices.below(terms.size() + 1);
        // Leaving out a first term with few values asks for a skip-scan.
        int skipped = terms.size() > 1 && terms.get(0).equals("@few") && choices.oneIn(4) ? 1 : 0;
        for (int i = skipped; i < fixed; i++) {
            conditions.add(equality(terms.get(i)));
        }
        if (fixed < terms.size() && (narrow || choices.oneIn(2))) {
            conditions.add(range(terms.subList(fixed, terms.size()), narrow));
        }
        if (!index.condition().isEmpty()) {
            conditions.add(index.condition());
        }
        boolean reversed = choices.oneIn(2);
        List<String> order = new ArrayList<>();
        for (int i = choices.oneIn(4) ? 0 : fixed; i < terms.size(); i++) {
            order.add(terms.get(i) + (index.descending().get(i) != reversed ? " DESC" : ""));
        }
        if (order.isEmpty() || choices.oneIn(3)) {
            order.add(choices.pick("@id", "@id", "@code") + (reversed ? " DESC" : ""));
        }
        return new Search(conditions, order);
    }

    private String equality(String term) {
        return choices.part(() -> switch (choices.below(7)) {
            case 0, 1, 2 -> term + choices.pick(" = ", " = ", " IS ") + value(term);
            case 3, 4 -> term + " IN (" + value(term) + ", " + value(term) + ")";
            case 5 -> "(" + term + " = " + value(term) + " OR " + term + " = " + value(term) + ")";
            default -> term + choices.pick(" = (SELECT ", " IN (SELECT ") + value(term) + ")";
        });
    }

    private String range(List<String> terms, boolean narrow) {
        return choices.part(() -> {
            String term = terms.get(0);
            int count = schema.distinctValues(term);
            int low = choices.below(count);
            String prefix = schema.literal(term, low).replaceAll(".'$", "");
            int form = choices.below(narrow ? 3 : 5);
            if (form == 1 && List.of("@name", "@code").contains(term)) {
                return term + (term.equals("@name") ? " LIKE «" + prefix + "%'»" : " GLOB «" + prefix + "*'»");
            } else if (form == 2) {
                return term + (choices.oneIn(2) ? " >= " + literal(term, count - 1) : " < " + literal(term, 1));
            } else if (form == 3 && terms.size() > 1) {
                return "(" + term + ", " + terms.get(1) + ")" + choices.pick(" > (", " <= (") + literal(term, low)
                        + ", " + value(terms.get(1)) + ")";
            } else if (form >= 3) {
                return term + choices.pick(" > ", " <= ") + literal(term, low);
            }
            return term + " BETWEEN " + literal(term, low) + " AND " + literal(term, low + count / 1000);
        });
    }

    private String value(String term) {
        return literal(term, choices.below(schema.distinctValues(term)));
    }

    private String literal(String term, int number) {
        return "«" + schema.literal(term, number) + "»";
    }
}
