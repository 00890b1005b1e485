package dev.gemel.sql.exec;

import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.eval.SharedResult;
import dev.gemel.sql.eval.StaysOnCaller;
import dev.gemel.sql.logical.Expr;
import dev.gemel.sql.physical.Node;
import dev.gemel.sql.physical.Plan;
import dev.gemel.sql.spill.JoinTable;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.vector.JoinKeys;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The table of a hash join, filled from a plan whose columns are the keys and then those that the table keeps. */
final class HashBuild extends SharedResult {
    final JoinTable table;
    private final Feed feed;
    private final Rows rows;

    private static final class Rows extends Sink {
        private final Node.HashLookup node;
        private final JoinTable table;
        private final JoinKeys keys;
        private final RecordWriter record = new RecordWriter();

        Rows(Node.HashLookup node, Execution execution) {
            this.node = node;
            this.table = new JoinTable(execution);
            this.keys = new JoinKeys(node.keys());
        }

        @Override
        protected void add(Value[] row) {
            if (!keys.write(row)) {
                return;
            }
            record.clear();
            for (int i = node.keys().size(); i < row.length; i++) {
                record.addKeepingJson(row[i]);
            }
            if (!isPartial()) {
                table.add(keys.key, record);
            } else if (!table.tryAdd(keys.key, record)) {
                throw new StaysOnCaller();
            }
        }

        @Override
        protected @Nullable Sink split(Execution execution) {
            return usesBuiltInCollations(node) ? new Rows(node, execution) : null;
        }

        @Override
        protected boolean absorb(Sink later) {
            return table.tryAddAll(((Rows) later).table);
        }

        @Override
        public void clear() {
            table.clear();
        }
    }

    HashBuild(Node.HashLookup node, Operators operators) {
        super(operators.execution);
        List<Expr> columns = new ArrayList<>();
        for (Node.HashKey key : node.keys()) {
            columns.add(key.own());
        }
        for (int column = node.columns().nextSetBit(0);
                column >= 0;
                column = node.columns().nextSetBit(column + 1)) {
            columns.add(Expr.column(node.source(), column));
        }
        feed = operators.feed(new Plan(node.build(), columns));
        rows = new Rows(node, operators.execution);
        table = rows.table;
    }

    static boolean usesBuiltInCollations(Node.HashLookup node) {
        boolean builtIn = true;
        for (Node.HashKey key : node.keys()) {
            builtIn &= key.comparing().collation().isBuiltIn();
        }
        return builtIn;
    }

    @Override
    protected void compute() {
        feed.drain(rows);
        table.seal();
    }

    @Override
    protected boolean isInMemory() {
        return table.isInMemory();
    }

    @Override
    protected void discard() {
        table.clear();
    }
}
