package dev.gemel.fulltext;

import dev.gemel.fulltext.query.Detail;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The arguments of {@code fts5(...)}. Nothing changes after the constructor. */
final class Options {
    private static final int MAX_PREFIXES = 31;
    private static final int MAX_PREFIX_LENGTH = 999;

    /** As in FTS5, the start of a key stands for the first of these that has it. */
    private static final List<String> KEYS = List.of(
            "prefix",
            "tokenize",
            "content",
            "contentless_delete",
            "contentless_unindexed",
            "content_rowid",
            "columnsize",
            "locale",
            "detail",
            "tokendata",
            "follow");

    final List<String> columns = new ArrayList<>();
    final BitSet indexed = new BitSet();
    final List<String> tokenizer = new ArrayList<>();

    /** The arguments as they were written, but for those that SQLite does not have. */
    final List<String> portable = new ArrayList<>();

    int[] prefixes = {};
    Detail detail = Detail.FULL;

    /** Null if the table stores its own content, and empty if there is none. */
    @Nullable
    String content;

    String contentRowid = "rowid";
    boolean contentlessDelete;
    boolean contentlessUnindexed;
    boolean columnSize = true;
    boolean follows;

    Options(String tableName, List<String> arguments) {
        if (Names.same(tableName, "rank")) {
            throw SqlException.error("reserved fts5 table name: " + tableName);
        }
        Set<String> given = new HashSet<>();
        for (String argument : arguments) {
            Words words = new Words(argument);
            String first = words.next();
            boolean isOption = words.take('=');
            boolean alone = words.isAtEnd();
            String second = alone ? "" : words.next();
            if (first == null || second == null || !words.isAtEnd()) {
                throw SqlException.error("parse error in \"" + argument + "\"");
            }
            String key = isOption ? key(first) : "";
            if (!isOption) {
                addColumn(first, second);
            } else if (!given.add(key)
                    && List.of("tokenize", "content", "content_rowid").contains(key)) {
                throw SqlException.error("multiple " + key + "=... directives");
            } else {
                set(key, second);
            }
            if (!key.equals("follow")) {
                portable.add(argument);
            }
        }
        check();
    }

    boolean isStored() {
        return content == null;
    }

    boolean isContentless() {
        return "".equals(content);
    }

    boolean isExternal() {
        return !isStored() && !isContentless();
    }

    /** Whether the content tree has an entry for each row. */
    boolean hasRecords() {
        return isStored() || contentlessUnindexed;
    }

    private static String key(String written) {
        for (String key : KEYS) {
            if (key.startsWith(Names.fold(written))) {
                return key;
            }
        }
        throw SqlException.error("unrecognized option: \"" + written + "\"");
    }

    private void addColumn(String name, String option) {
        if (Names.same(name, "rank") || Names.same(name, "rowid")) {
            throw SqlException.error("reserved fts5 column name: " + name);
        } else if (!option.isEmpty() && !Names.same(option, "unindexed")) {
            throw SqlException.error("unrecognized column option: " + option);
        }
        indexed.set(columns.size(), option.isEmpty());
        columns.add(name);
    }

    private void set(String key, String value) {
        switch (key) {
            case "prefix" -> addPrefixes(value);
            case "tokenize" -> setTokenizer(value);
            case "content" -> content = value;
            case "content_rowid" -> contentRowid = value;
            case "contentless_delete" -> contentlessDelete = flag(key, value);
            case "contentless_unindexed" -> contentlessUnindexed = flag(key, value);
            case "columnsize" -> columnSize = flag(key, value);
            case "detail" -> detail = detailOf(Names.fold(value));
            case "follow" -> follows = Names.same(value, "on") || (!Names.same(value, "off") && flag(key, value));
            default -> {
                if (flag(key, value)) {
                    throw SqlException.unsupported("the fts5 option " + key + "=1");
                }
            }
        }
    }

    private static boolean flag(String key, String value) {
        if (!value.equals("0") && !value.equals("1")) {
            throw malformed(key);
        }
        return value.equals("1");
    }

    private static SqlException malformed(String key) {
        return SqlException.error("malformed " + key + "=... directive");
    }

    private static Detail detailOf(String value) {
        List<String> names = List.of("full", "columns", "none");
        for (int i = 0; i < names.size(); i++) {
            if (!value.isEmpty() && names.get(i).startsWith(value)) {
                return Detail.values()[i];
            }
        }
        throw malformed("detail");
    }

    private void addPrefixes(String value) {
        for (String digits : value.strip().split(" *, *| +", -1)) {
            if (!digits.matches("[0-9]+")) {
                throw malformed("prefix");
            }
            int length = digits.length() > 9 ? 0 : Integer.parseInt(digits);
            if (length < 1 || length > MAX_PREFIX_LENGTH) {
                throw SqlException.error("prefix length out of range (max " + MAX_PREFIX_LENGTH + ")");
            } else if (prefixes.length == MAX_PREFIXES) {
                throw SqlException.error("too many prefix indexes (max " + MAX_PREFIXES + ")");
            } else if (Arrays.stream(prefixes).noneMatch(known -> known == length)) {
                prefixes = Arrays.copyOf(prefixes, prefixes.length + 1);
                prefixes[prefixes.length - 1] = length;
            }
        }
    }

    private void setTokenizer(String value) {
        for (Words words = new Words(value); !words.isAtEnd(); ) {
            String word = words.next();
            if (word == null) {
                throw SqlException.error("parse error in tokenize directive");
            }
            tokenizer.add(word);
        }
    }

    private void check() {
        if (columns.isEmpty()) {
            throw SqlException.error("an fts5 table needs at least one column");
        } else if ((contentlessDelete || contentlessUnindexed) && !isContentless()) {
            throw SqlException.error(
                    "contentless_" + (contentlessDelete ? "delete" : "unindexed") + "=1 requires a contentless table");
        } else if (contentlessDelete && !columnSize) {
            throw SqlException.error("contentless_delete=1 is incompatible with columnsize=0");
        } else if (follows && !isExternal()) {
            throw SqlException.error("follow=on requires an external content table");
        }
        contentlessUnindexed &= indexed.cardinality() < columns.size();
    }
}
