package dev.gemel.sql.write;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.storage.KeyLayout;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.value.ByteSink;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows that a new or changed row collides with, and acts on them. The targets of upserts come first and the
 * keys that REPLACE last, so that no row is deleted for one that is then refused.
 */
final class UniqueKeys {
    /** @param index null for the table's own key */
    private record Rule(
            @Nullable IndexEntry index,
            ConflictAction action,
            @Nullable Upsert upsert) {}

    private final WriteRun execution;
    private final RowWriter writer;
    private final List<Rule> rules = new ArrayList<>();
    private final ByteSink holder = new ByteSink();
    private final @Nullable RowDeletion eviction;
    private boolean checksTable;

    /** @param keyMayCollide false if the table's own key stays as it is */
    UniqueKeys(
            Site site,
            RowWriter writer,
            @Nullable ConflictAction imposed,
            List<Upsert> upserts,
            boolean keyMayCollide) {
        this.execution = site.execution;
        this.writer = writer;
        List<Rule> all = new ArrayList<>();
        for (IndexEntry index : writer.indexes) {
            if (index.index.unique()) {
                all.add(rule(index, imposed != null ? imposed : index.index.onConflict(), upserts));
            }
        }
        if (keyMayCollide) {
            ConflictAction declared = writer.table.withoutRowid() || writer.table.rowidAlias() >= 0
                    ? writer.table.primaryKeyConflict()
                    : null;
            all.add(
                    writer.table.withoutRowid() ? all.size() : 0,
                    rule(null, imposed != null ? imposed : declared, upserts));
        }
        arrange(all, upserts);
        boolean replaces = !rules.isEmpty() && replaces(rules.get(rules.size() - 1));
        eviction = replaces ? RowDeletion.forReplace(site, writer.table) : null;
        // With nothing else to remove, the write itself replaces the row.
        checksTable = keyMayCollide && !(eviction != null && rules.size() == 1 && !eviction.needsRow());
    }

    private static Rule rule(@Nullable IndexEntry index, @Nullable ConflictAction action, List<Upsert> upserts) {
        for (Upsert upsert : upserts) {
            if (upsert.covers(index)) {
                return new Rule(index, ConflictAction.IGNORE, upsert);
            }
        }
        return new Rule(index, action == null ? ConflictAction.ABORT : action, null);
    }

    private void arrange(List<Rule> all, List<Upsert> upserts) {
        for (Upsert upsert : upserts) {
            for (Rule rule : all) {
                if (upsert.equals(rule.upsert)) {
                    rules.add(rule);
                }
            }
        }
        for (int pass = 0; pass < 2; pass++) {
            for (Rule rule : all) {
                if (rule.upsert == null && replaces(rule) == (pass == 1)) {
                    rules.add(rule);
                }
            }
        }
    }

    private static boolean replaces(Rule rule) {
        return rule.action == ConflictAction.REPLACE;
    }

    /** Whether the table's key has to be looked up. */
    boolean checksTable() {
        return checksTable;
    }

    /** Whether it is the only key that has to be. */
    boolean checksOnlyTable() {
        return checksTable && rules.size() == 1;
    }

    boolean replaces() {
        return eviction != null;
    }

    /** Whether a deletion for REPLACE may fire triggers or concern foreign keys. */
    boolean hasSideEffects() {
        return eviction != null && eviction.hasSideEffects();
    }

    /**
     * Returns true if the way is clear for the encoded row, and false if it has been ignored or upserted.
     *
     * @param own the key of the row that an UPDATE changes, which collides with nothing
     * @param keyIsFree whether the table's key is known to be unused
     */
    boolean resolve(@Nullable ByteSink own, boolean keyIsFree) {
        boolean evicted = false;
        for (int i = 0; i < rules.size(); i++) {
            Rule rule = rules.get(i);
            if ((keyIsFree && rule.index == null) || !collides(rule, own)) {
                continue;
            }
            if (rule.upsert != null) {
                rule.upsert.apply(holder);
                return false;
            } else if (rule.action == ConflictAction.IGNORE) {
                return false;
            } else if (!replaces(rule) || eviction == null) {
                throw duplicate(rule, rule.action);
            }
            eviction.delete(holder);
            evicted = true;
        }
        // What the deletions set off may have put rows in the way, or kept them there.
        for (int i = 0; evicted && hasSideEffects() && i < rules.size(); i++) {
            if (collides(rules.get(i), own)) {
                throw duplicate(rules.get(i), ConflictAction.ABORT);
            }
        }
        return true;
    }

    private boolean collides(Rule rule, @Nullable ByteSink own) {
        if (rule.index != null) {
            return rule.index.findHolder(holder) && (own == null || !own.hasSameBytes(holder));
        }
        if (!checksTable || (own != null && own.hasSameBytes(writer.key)) || !writer.exists()) {
            return false;
        }
        holder.clear();
        holder.append(writer.key.array(), 0, writer.key.length());
        return true;
    }

    private SqlException duplicate(Rule rule, ConflictAction action) {
        return rule.index != null
                ? rule.index.duplicate(execution, action)
                : duplicate(execution, action, writer.row.subject, writer.table.name(), writer.layout.key());
    }

    static SqlException duplicate(
            WriteRun execution, ConflictAction action, Subject subject, String index, KeyLayout key) {
        List<String> columns = new ArrayList<>();
        for (int i = 0; i < key.declaredSize(); i++) {
            if (key.term(i).column() >= 0) {
                columns.add(subject.columnLabel(key.term(i).column()));
            }
        }
        String what = columns.size() == key.declaredSize() ? String.join(", ", columns) : "index '" + index + "'";
        return execution.violation(action, SqlException.Kind.UNIQUE, "UNIQUE constraint failed: " + what);
    }
}
