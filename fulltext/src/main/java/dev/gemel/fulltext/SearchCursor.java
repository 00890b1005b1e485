package dev.gemel.fulltext;

import dev.gemel.fulltext.index.IndexReader;
import dev.gemel.fulltext.query.Matches;
import dev.gemel.fulltext.query.Query;
import dev.gemel.fulltext.query.QueryParser;
import dev.gemel.fulltext.rank.BestRows;
import dev.gemel.fulltext.rank.Bm25;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.spill.Holder;
import dev.gemel.sql.table.Argument;
import dev.gemel.sql.table.ColumnConstraint;
import dev.gemel.sql.table.CursorHost;
import dev.gemel.sql.table.Definitions;
import dev.gemel.sql.table.TableCursor;
import dev.gemel.sql.table.VirtualTable;
import dev.gemel.sql.value.Registers;
import dev.gemel.sql.value.Value;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows of a {@link SearchPath}: the matches, by rowid or best first, or with nothing to match, the content. */
final class SearchCursor implements TableCursor, Registers.Loader, Holder {
    private final SearchPath path;
    private final CursorHost host;
    private final @Nullable Argument[] arguments;
    private final OpenTable table;
    private final IndexReader reader;
    private final Content content;
    private final Rowids rowids;
    private final MatchFunctions functions;
    private final int rankColumn;
    private @Nullable QueryParser parser;

    /** The texts that {@link #query} was parsed from. A join may open the cursor again and again with the same. */
    private List<ByteBuffer> texts = List.of();

    private @Nullable Query query;
    private @Nullable Matches matches;
    private @Nullable BestRows best;
    private @Nullable String rankFunction;
    private double @Nullable [] rankWeights;
    private boolean held;
    private int writeEpoch;

    /** Whether the index has changed since the cursor was opened. */
    private boolean changed;

    private boolean inRange;
    private long rowid;
    private boolean matchesOnRow;
    private boolean contentOnRow;
    private long entriesRead;

    SearchCursor(SearchPath path, CursorHost host, @Nullable Argument[] arguments, Definitions definitions) {
        this.path = path;
        this.host = host;
        this.arguments = arguments;
        table = new OpenTable(host.virtualHost(), path.source().table());
        reader = new IndexReader(table.index);
        content = table.newContent();
        rowids = new Rowids(path.descending());
        functions = new MatchFunctions(this, table, reader, definitions);
        rankColumn = path.source().rankColumn();
    }

    static SqlException misplacedMatch() {
        return SqlException.error("unable to use function MATCH in the requested context");
    }

    @Override
    public void open() {
        if (!held) {
            host.hold(this);
            held = true;
        }
        rowids.reset();
        rankFunction = null;
        List<ByteBuffer> wanted = new ArrayList<>();
        for (ColumnConstraint constraint : path.constraints()) {
            Argument argument = Objects.requireNonNull(arguments[constraint.argument()]);
            if (constraint.column() > rankColumn) {
                rowids.restrict(constraint.kind(), argument);
            } else if (constraint.column() == rankColumn) {
                rankFunction = argument.value(0).asString();
            } else {
                wanted.add(ByteBuffer.wrap(argument.value(0).asBytes()));
            }
        }
        rankWeights = rankFunction == null ? null : Bm25.weightsOf(rankFunction);
        if (!wanted.equals(texts)) {
            query = parse(wanted);
            texts = wanted;
            matches = null;
        }
        if (query != null && (reader.refresh() || matches == null || changed)) {
            functions.forgetStatistics();
            search(query);
        }
        writeEpoch = host.writeEpoch();
        changed = false;
        inRange = false;
        best = path.scoreColumn() < 0 ? null : new BestRows(weightsOf(path.scoreColumn()), path.wanted());
    }

    private @Nullable Query parse(List<ByteBuffer> wanted) {
        Options options = table.options;
        parser = parser != null ? parser : new QueryParser(options.columns, options.detail, table.tokenizer());
        List<Query> parts = new ArrayList<>();
        int next = 0;
        for (ColumnConstraint constraint : path.constraints()) {
            int column = constraint.column();
            if (column < rankColumn) {
                byte[] text = wanted.get(next++).array();
                boolean glob = constraint.kind() == ColumnConstraint.Kind.GLOB;
                Query part = glob || constraint.kind() == ColumnConstraint.Kind.LIKE
                        ? parser.pattern(text, glob, column)
                        : parser.parse(text, column < options.columns.size() ? column : -1);
                // As in FTS5, the phrases of a later condition come first, which decides between equally good snippets.
                if (part != null) {
                    parts.add(0, part);
                }
            }
        }
        return parts.isEmpty() ? null : parts.size() == 1 ? parts.get(0) : new Query.And(parts);
    }

    private void search(Query parsed) {
        matches = null;
        reader.dropCursors();
        matches = new Matches(parsed, reader, path.descending(), host);
    }

    private double[] weightsOf(int column) {
        if (column > rankColumn) {
            return functions.weights(callAt(column));
        } else if (rankWeights == null) {
            String function = table.rank();
            rankWeights = function == null ? new double[0] : Bm25.weightsOf(function);
        }
        return rankWeights;
    }

    private VirtualTable.Call callAt(int column) {
        int i = 0;
        while (path.source().calls().get(i).column() != column) {
            i++;
        }
        return path.source().calls().get(i);
    }

    @Override
    public boolean next() {
        contentOnRow = query == null;
        matchesOnRow = best == null;
        if (query == null) {
            return nextContent();
        }
        boolean restarts = false;
        if (writeEpoch != host.writeEpoch()) {
            writeEpoch = host.writeEpoch();
            restarts = reader.refresh();
            if (restarts) {
                changed = true;
                search(query);
            }
        }
        Matches found = Objects.requireNonNull(matches);
        return best == null ? nextMatch(found, restarts) : nextBest(found, best);
    }

    private boolean nextContent() {
        while (!inRange || !content.next()) {
            inRange = rowids.next();
            if (!inRange) {
                return false;
            }
            content.scan(rowids.low, rowids.high, path.descending());
        }
        return arrive(content.rowid());
    }

    private boolean nextMatch(Matches found, boolean restarts) {
        inRange = inRange && (restarts ? rowids.skipPast(rowid) && found.first(rowids.low, rowids.high) : found.next());
        while (!inRange && rowids.next()) {
            host.step();
            inRange = found.first(rowids.low, rowids.high);
        }
        return inRange && arrive(found.rowid());
    }

    private boolean arrive(long at) {
        rowid = at;
        entriesRead++;
        return true;
    }

    private boolean nextBest(Matches found, BestRows rows) {
        do {
            if (rows.needsRound()) {
                rows.beginRound();
                rowids.rewind();
                for (inRange = false; nextMatch(found, false); host.step()) {
                    rows.offer(found, functions.bm25(found), reader.sizes());
                }
                rows.endRound();
            }
            if (!rows.next()) {
                return false;
            }
            rowid = rows.rowid();
        } while (changed && !found.first(rowid, rowid));
        return true;
    }

    /** The matches, on the current row; null without a query. */
    @Nullable
    Matches matches() {
        if (matches != null && !matchesOnRow) {
            matchesOnRow = matches.first(rowid, rowid);
        }
        return matches;
    }

    long rowid() {
        return rowid;
    }

    @Override
    public Registers.Loader row() {
        return this;
    }

    @Override
    public void load(int column, Value into) {
        if (column == rankColumn + 1) {
            into.setLong(rowid);
        } else if (column < rankColumn - 1) {
            loadContent(column, into);
        } else if (column < rankColumn) {
            throw misplacedMatch();
        } else if (best != null && column == path.scoreColumn()) {
            into.setDouble(best.score());
        } else if (column > rankColumn) {
            functions.call(callAt(column), into);
        } else if (query == null) {
            into.setNull();
        } else {
            into.setDouble(functions.score(weightsOf(column)));
        }
    }

    private void loadContent(int column, Value into) {
        if (!contentOnRow && !content.seek(rowid)) {
            if (!table.options.isContentless()) {
                throw new SqlException(
                        SqlException.Kind.CORRUPT,
                        "fts5: missing row " + rowid + " from content table "
                                + Objects.requireNonNullElse(table.options.content, table.table.name()));
            }
            into.setNull();
            return;
        }
        contentOnRow = true;
        content.read(column, into);
    }

    @Override
    public long entriesRead() {
        return entriesRead;
    }

    @Override
    public void clear() {
        held = false;
        texts = List.of();
        query = null;
        matches = null;
        best = null;
        reader.release();
        content.close();
    }
}
