package dev.gemel.fulltext;

import dev.gemel.fulltext.index.IndexReader;
import dev.gemel.fulltext.query.Detail;
import dev.gemel.fulltext.query.Matches;
import dev.gemel.fulltext.query.PhraseCursor;
import dev.gemel.fulltext.rank.Bm25;
import dev.gemel.fulltext.rank.MarkedText;
import dev.gemel.fulltext.rank.Snippet;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.table.Definitions;
import dev.gemel.sql.table.VirtualTable;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code bm25}, {@code highlight} and {@code snippet}, of a cursor's current row. */
final class MatchFunctions {
    private final SearchCursor cursor;
    private final OpenTable table;
    private final IndexReader reader;
    private final Definitions definitions;

    /** FTS5 finds a row's instances in its content where its index has no positions, and so none if it has neither. */
    private final boolean hasInstances;

    private final ByteSink out = new ByteSink();
    private final Value result = new Value();
    private @Nullable Bm25 bm25;

    MatchFunctions(SearchCursor cursor, OpenTable table, IndexReader reader, Definitions definitions) {
        this.cursor = cursor;
        this.table = table;
        this.reader = reader;
        this.definitions = definitions;
        hasInstances = !table.options.isContentless() || table.options.detail == Detail.FULL;
    }

    void forgetStatistics() {
        bm25 = null;
    }

    /** The matches must be on a row. */
    Bm25 bm25(Matches matches) {
        if (bm25 == null) {
            bm25 = new Bm25(matches, reader);
        }
        return bm25;
    }

    double[] weights(VirtualTable.Call call) {
        double[] weights = new double[call.arguments()];
        for (int i = 0; i < weights.length; i++) {
            weights[i] = argument(call, i).asDouble();
        }
        return weights;
    }

    double score(double[] weights) {
        Matches matches = cursor.matches();
        if (matches == null || !hasInstances) {
            return -0.0;
        }
        reader.sizes().seek(cursor.rowid());
        return bm25(matches)
                .score(matches.matched(), weights, (double) reader.sizes().total());
    }

    void call(VirtualTable.Call call, Value into) {
        if (call.name().equals("bm25")) {
            into.setDouble(score(weights(call)));
            return;
        }
        // An argument may be another call, so all are evaluated before anything is written.
        Value[] arguments = new Value[call.arguments()];
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = new Value().copy(argument(call, i));
        }
        Matches matches = cursor.matches();
        List<PhraseCursor> phrases = matches == null ? List.of() : matches.matched();
        MarkedText.Marks marks = new MarkedText.Marks(arguments[1], arguments[2]);
        int column = (int) arguments[0].asLong();
        out.clear();
        if (call.name().equals("highlight")
                ? highlight(phrases, column, marks)
                : snippet(phrases, column, marks, arguments[3], arguments[4].asLong())) {
            into.copy(out.asText(result));
        } else {
            into.setNull();
        }
    }

    private Value argument(VirtualTable.Call call, int index) {
        return definitions.valueOf(call.column() + 1 + index);
    }

    /** Returns false for NULL. */
    private boolean highlight(List<PhraseCursor> phrases, int column, MarkedText.Marks marks) {
        if (column < 0 || column >= table.options.columns.size()) {
            return true;
        }
        Value text = text(column);
        if (!text.isNull()) {
            new MarkedText(phrases, column).read(text, table.tokenizer()).writeAll(marks, out);
        }
        return !text.isNull();
    }

    private boolean snippet(List<PhraseCursor> phrases, int only, MarkedText.Marks marks, Value ellipsis, long tokens) {
        int columns = table.options.columns.size();
        if (only >= columns) {
            throw new SqlException(SqlException.Kind.RANGE, "column index out of range");
        }
        Snippet snippet = new Snippet(tokens);
        reader.sizes().seek(cursor.rowid());
        for (int column = Math.max(0, only); column < (only < 0 ? columns : only + 1); column++) {
            MarkedText marked = new MarkedText(phrases, column);
            if (snippet.wants(marked)) {
                snippet.offer(
                        marked.read(text(column), table.tokenizer()),
                        reader.sizes().of(column));
            }
        }
        return snippet.write(marks, ellipsis, out);
    }

    private Value text(int column) {
        Value text = new Value();
        if (!table.options.isContentless()) {
            cursor.load(column, text);
        }
        return text;
    }
}
