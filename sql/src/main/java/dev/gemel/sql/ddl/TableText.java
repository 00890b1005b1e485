package dev.gemel.sql.ddl;

import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.syntax.ColumnDefinition;
import dev.gemel.sql.syntax.Constraint;
import dev.gemel.sql.syntax.CreateTable;
import dev.gemel.sql.syntax.Span;
import dev.gemel.sql.value.Affinity;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The edits that ALTER TABLE makes to the text of CREATE TABLE. Each returns the new text. */
record TableText(String sql, CreateTable syntax) {
    private static final int SHORT_DEFINITION = 50;

    /** The text that CREATE TABLE AS stores, laid out as SQLite does it. */
    static String of(String name, List<String> columns, List<Affinity> affinities) {
        int width = quotedLength(name);
        for (String column : columns) {
            width += quotedLength(column) + 5;
        }
        StringJoiner text =
                width < SHORT_DEFINITION ? new StringJoiner(",", "(", ")") : new StringJoiner(",\n  ", "(\n  ", "\n)");
        for (int i = 0; i < columns.size(); i++) {
            text.add(Names.quoteIfNeeded(columns.get(i))
                    + switch (affinities.get(i)) {
                        case NONE, BLOB -> "";
                        case TEXT -> " TEXT";
                        case NUMERIC -> " NUM";
                        case INTEGER -> " INT";
                        case REAL -> " REAL";
                    });
        }
        return "CREATE TABLE " + Names.quoteIfNeeded(name) + text;
    }

    private static int quotedLength(String name) {
        return Names.quote(name).getBytes(StandardCharsets.UTF_8).length;
    }

    String addColumn(String definition) {
        return SqlText.insert(sql, endOfColumns(), ", " + definition);
    }

    String dropColumn(int column) {
        List<ColumnDefinition> columns = syntax.columns();
        Span span = column + 1 < columns.size()
                ? new Span(
                        columns.get(column).span().start(),
                        columns.get(column + 1).span().start())
                : new Span(endOfColumn(column - 1), endOfColumns());
        return SqlText.replace(sql, span, "");
    }

    String setType(int column, String type) {
        Span span = syntax.columns().get(column).typeSpan();
        return SqlText.replace(sql, span, span.start() == span.end() ? " " + type : type);
    }

    /** Removes a column's constraints of one kind, and adds {@code clause} if there is one. */
    String setConstraint(int column, Class<? extends Constraint.Rule> kind, @Nullable String clause) {
        ColumnDefinition definition = syntax.columns().get(column);
        String edited =
                clause == null ? sql : SqlText.insert(sql, definition.span().end(), " " + clause);
        for (int i = definition.constraints().size() - 1; i >= 0; i--) {
            if (kind.isInstance(definition.constraints().get(i).rule())) {
                edited = remove(edited, definition.constraints().get(i).span());
            }
        }
        return edited;
    }

    String addConstraint(String definition) {
        return SqlText.insert(sql, syntax.closingParenthesis(), ", " + definition);
    }

    /** The constraint with this name, of the table or a column. */
    @Nullable
    Constraint constraint(String name) {
        List<Constraint> all = new ArrayList<>();
        for (ColumnDefinition column : syntax.columns()) {
            all.addAll(column.constraints());
        }
        all.addAll(syntax.constraints());
        for (Constraint constraint : all) {
            if (constraint.name() != null && Names.same(constraint.name().text(), name)) {
                return constraint;
            }
        }
        return null;
    }

    String dropConstraint(Constraint constraint) {
        int previousEnd =
                syntax.columns().get(syntax.columns().size() - 1).span().end();
        for (Constraint other : syntax.constraints()) {
            if (other.span().start() == constraint.span().start()) {
                // Commas between a table's constraints are optional; one must stay if a constraint follows without it.
                char next = sql.charAt(SqlText.skipBlanks(sql, other.span().end()));
                int start = next == ',' || next == ')'
                        ? SqlText.skipBlanks(sql, previousEnd)
                        : other.span().start();
                return SqlText.replace(sql, new Span(start, other.span().end()), "");
            }
            previousEnd = other.span().end();
        }
        return remove(sql, constraint.span());
    }

    private static String remove(String text, Span span) {
        boolean separated = " \t\r\n,)".indexOf(text.charAt(span.end())) >= 0;
        return SqlText.replace(text, SqlText.withBlanksBefore(text, span), separated ? "" : " ");
    }

    /** The offset of the comma or parenthesis after a column. */
    private int endOfColumn(int column) {
        return SqlText.skipBlanks(sql, syntax.columns().get(column).span().end());
    }

    private int endOfColumns() {
        return endOfColumn(syntax.columns().size() - 1);
    }
}
