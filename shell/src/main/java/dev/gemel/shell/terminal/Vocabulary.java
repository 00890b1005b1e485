package dev.gemel.shell.terminal;

import dev.gemel.shell.Command;
import dev.gemel.shell.Shell;
import dev.gemel.shell.text.Quoting;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** Completes dot commands, keywords, functions, and the names of tables and columns. */
final class Vocabulary implements Completer {
    /** JDBC's list has only the keywords that the standard lacks. */
    private static final String STANDARD_KEYWORDS = "ADD,ALL,ALTER,AND,AS,ASC,BEGIN,BETWEEN,BY,CASE,CAST,CHECK,COLLATE,"
            + "COLUMN,COMMIT,CONSTRAINT,CREATE,CROSS,DEFAULT,DELETE,DESC,DISTINCT,DROP,ELSE,END,EXCEPT,EXISTS,FILTER,"
            + "FOREIGN,FROM,FULL,GROUP,HAVING,IN,INNER,INSERT,INTERSECT,INTO,IS,JOIN,KEY,LEFT,LIKE,NATURAL,NOT,NULL,ON,"
            + "OR,ORDER,OUTER,OVER,PARTITION,PRIMARY,RECURSIVE,REFERENCES,RELEASE,RIGHT,ROLLBACK,SAVEPOINT,SELECT,SET,"
            + "TABLE,THEN,TO,TRANSACTION,TRIGGER,UNION,UNIQUE,UPDATE,USING,VALUES,VIEW,WHEN,WHERE,WINDOW,WITH";

    private final Shell shell;
    private final Set<String> keywords = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    private final Set<String> functions = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

    Vocabulary(Shell shell, DatabaseMetaData about) throws SQLException {
        this.shell = shell;
        keywords.addAll(List.of((STANDARD_KEYWORDS + "," + about.getSQLKeywords()).split(", ?", -1)));
        String all =
                String.join(",", about.getStringFunctions(), about.getNumericFunctions(), about.getTimeDateFunctions());
        functions.addAll(List.of(all.toLowerCase(Locale.ROOT).split(", ?", -1)));
    }

    boolean isKeyword(String word) {
        return keywords.contains(word);
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        String word = line.word();
        boolean inCommand = line.line().stripLeading().startsWith(".");
        if (inCommand && line.wordIndex() == 0) {
            for (Command command : Command.values()) {
                candidates.add(new Candidate(command.word()));
            }
            return;
        }
        String qualifier = word.substring(0, word.lastIndexOf('.') + 1);
        Set<String> words = names(inCommand);
        if (!inCommand && qualifier.isEmpty()) {
            boolean lower = !word.isEmpty() && Character.isLowerCase(word.charAt(0));
            keywords.forEach(keyword -> words.add(lower ? keyword.toLowerCase(Locale.ROOT) : keyword));
            words.addAll(functions);
        }
        words.forEach(each -> candidates.add(new Candidate(qualifier + each)));
    }

    private Set<String> names(boolean tablesOnly) {
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        String columns =
                " UNION SELECT c.name FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type = 'table'";
        try {
            for (List<String> row : shell.query("SELECT name FROM sqlite_master" + (tablesOnly ? "" : columns))) {
                String name = row.get(0);
                names.add(name.matches("[\\p{L}_][\\p{L}\\d_]*") ? name : Quoting.name(name));
            }
        } catch (SQLException e) {
            // The next statement reports what is wrong with the database.
        }
        return names;
    }
}
