package dev.gemel.sql.exec;

import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.sql.expr.Comparing;
import dev.gemel.sql.expr.Explanation;
import dev.gemel.sql.expr.Expr;
import dev.gemel.sql.expr.Held;
import dev.gemel.sql.expr.Run;
import dev.gemel.sql.spill.RowMultimap;
import dev.gemel.sql.value.KeyWriter;
import dev.gemel.sql.value.RecordReader;
import dev.gemel.sql.value.RecordWriter;
import dev.gemel.sql.value.Value;
import java.util.List;

/** Finds rows by equality through a hash table, which is built when it is first needed. */
public final class HashAccess extends Held implements Step {
    /** {@code own} reads the hashed rows, and {@code probe} the rows around them. */
    public record Key(Expr own, Expr probe, Comparing comparing, boolean nullMatches) {}

    private final Step scan;
    private final Expr filter;
    private final Key[] keys;
    private final Carry carry;
    private final String description;
    private final RowMultimap rows;
    private final KeyWriter key = new KeyWriter();
    private final RecordReader reader = new RecordReader();
    private final Value scratch = new Value();
    private final Value firstScratch = new Value();
    private boolean built;
    private boolean possible;

    public HashAccess(Run run, Step scan, Expr filter, List<Key> keys, Carry carry, String description) {
        super(run);
        this.scan = scan;
        this.filter = filter;
        this.keys = keys.toArray(new Key[0]);
        this.carry = carry;
        this.description = description;
        this.rows = new RowMultimap(run.context());
    }

    @Override
    public void open() {
        if (!built) {
            hold();
            build();
            built = true;
        }
        Value first = first(true);
        possible = keys.length == 1 && rows.recall(first);
        if (!possible) {
            possible = writeKey(first, true);
            rows.find(key);
        }
    }

    @CompiledAlone
    private void build() {
        RecordWriter record = new RecordWriter();
        scan.open();
        while (scan.next()) {
            run.step();
            Value first = filter.truth() == Expr.TRUE ? first(false) : null;
            if (first != null && writeKey(first, false)) {
                record.clear();
                carry.save(record);
                rows.add(key, keys.length == 1 ? first : null, record);
            }
        }
    }

    /** The first term's value, as it is compared. */
    private Value first(boolean probing) {
        return keys[0].comparing.convert((probing ? keys[0].probe : keys[0].own).eval(), firstScratch);
    }

    @CompiledAlone
    private boolean writeKey(Value first, boolean probing) {
        key.clear();
        for (int i = 0; i < keys.length; i++) {
            Key term = keys[i];
            Value value = i == 0 ? first : (probing ? term.probe : term.own).eval();
            if (value.isNull() && !term.nullMatches) {
                return false;
            }
            term.comparing.addToKey(value, scratch, key, false);
        }
        return true;
    }

    @Override
    public boolean next() {
        if (!possible || !rows.next(reader)) {
            return false;
        }
        carry.restore(reader);
        return true;
    }

    /** Also called when the hashed rows depend on a row of an outer query, and that has moved. */
    @Override
    public void clear() {
        built = false;
        rows.clear();
    }

    @Override
    public void explain(Explanation out, int parent) {
        scan.explain(out, out.add(parent, description));
    }
}
