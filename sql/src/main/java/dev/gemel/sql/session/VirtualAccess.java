package dev.gemel.sql.session;

import dev.gemel.mergetree.Store;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Catalog;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.function.registry.Functions;
import dev.gemel.sql.parse.Parsed;
import dev.gemel.sql.parse.SqlParser;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.table.VirtualHost;
import dev.gemel.sql.value.Value;
import dev.gemel.sql.write.RowOperands;

/** The session as a virtual table sees it. */
final class VirtualAccess implements VirtualHost {
    /** A table's query may read another virtual table. Past this depth one must be reading itself. */
    private static final int MAX_DEPTH = 16;

    private final SessionState state;
    private int depth;

    VirtualAccess(SessionState state) {
        this.state = state;
    }

    @Override
    public Store store(SchemaId schema) {
        return state.stores().get(schema);
    }

    @Override
    public Catalog catalog() {
        return state.engine().catalog();
    }

    @Override
    public Functions functions() {
        return state.functions();
    }

    @Override
    public byte[] addition(long[] amounts) {
        return RowOperands.addition(amounts);
    }

    @Override
    public void step() {
        state.step();
    }

    @Override
    public Query query(String sql) {
        Parsed parsed = SqlParser.one(sql);
        Value[] registers = Value.array(parsed.parameterNames().size());
        return new Nested(state.engine().compile(catalog(), parsed.statement(), registers), registers);
    }

    private final class Nested implements Query {
        private final Program program;
        private final Value[] registers;

        Nested(Program program, Value[] registers) {
            this.program = program;
            this.registers = registers;
        }

        @Override
        public void open(long... parameters) {
            program.close();
            for (int i = 0; i < registers.length; i++) {
                registers[i].setLong(parameters[i]);
            }
            descend();
            try {
                program.startWithin();
            } finally {
                depth--;
            }
        }

        @Override
        public boolean next() {
            descend();
            try {
                return program.next();
            } finally {
                depth--;
            }
        }

        private void descend() {
            if (depth == MAX_DEPTH) {
                throw SqlException.error("the content of a virtual table is recursively defined");
            }
            depth++;
        }

        @Override
        public Value get(int column) {
            return program.get(column);
        }

        @Override
        public void close() {
            program.close();
        }
    }
}
