package dev.gemel.sql.write;

import dev.gemel.sql.catalog.ForeignKey;
import dev.gemel.sql.catalog.IndexColumn;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.syntax.CreateTrigger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The foreign keys that a write to one table concerns. As in SQLite, a write does not refuse a violation but counts it,
 * and takes one off when it mends one. The count must be back at 0 when the statement or, for a deferred key, the
 * transaction ends.
 */
final class ForeignKeys {
    private final WriteRun execution;
    /** Those in which the table is the child. */
    private final List<ParentKey> parents = new ArrayList<>();
    /** Those in which it is the parent. */
    private final List<Children> children = new ArrayList<>();
    /** Those of a table that is being dropped whose parent is gone already. */
    private final List<ForeignKey> dangling = new ArrayList<>();

    private boolean selfReferring;

    /** @param lenient whether to skip the immediate keys of other tables that match no key of this one */
    private ForeignKeys(Site site, Table table, CreateTrigger.Event event, @Nullable BitSet changed, boolean lenient) {
        execution = site.execution;
        Schema schema = execution.catalog.schema(table.schema());
        for (ForeignKey key : schema.referencesTo(table.name())) {
            Table child = Objects.requireNonNull(schema.table(key.childTable()));
            if (changed == null || changesParent(key, site.subject, table, changed)) {
                boolean optional = site.dropping || (lenient && !key.deferred());
                ParentKey parent =
                        optional ? ParentKey.find(execution, child, key) : ParentKey.require(execution, child, key);
                if (parent != null) {
                    children.add(new Children(execution, parent, event));
                    selfReferring |= parent.isSelfReferring();
                }
            }
        }
        for (ForeignKey key : table.foreignKeys()) {
            if (changed == null
                    || changesChild(key, changed)
                    || (selfReferring && Names.same(key.parentTable(), table.name()))) {
                addParent(site, table, key);
            }
        }
    }

    private void addParent(Site site, Table table, ForeignKey key) {
        ParentKey parent =
                site.dropping ? ParentKey.find(execution, table, key) : ParentKey.require(execution, table, key);
        if (parent != null) {
            parents.add(parent);
            selfReferring |= parent.isSelfReferring();
        } else if (execution.catalog.schema(table.schema()).table(key.parentTable()) == null) {
            dangling.add(key);
        }
    }

    /** Like the others, it returns null if no key is concerned. */
    static @Nullable ForeignKeys forInsert(Site site, Table table, boolean singleRow) {
        return site.execution.state.foreignKeys
                ? new ForeignKeys(site, table, CreateTrigger.Event.INSERT, null, singleRow).ifAny()
                : null;
    }

    static @Nullable ForeignKeys forUpdate(Site site, Table table, BitSet changed) {
        return site.execution.state.foreignKeys
                ? new ForeignKeys(site, table, CreateTrigger.Event.UPDATE, changed, false).ifAny()
                : null;
    }

    static @Nullable ForeignKeys forDelete(Site site, Table table) {
        return site.execution.state.foreignKeys
                ? new ForeignKeys(site, table, CreateTrigger.Event.DELETE, null, false).ifAny()
                : null;
    }

    private @Nullable ForeignKeys ifAny() {
        return parents.isEmpty() && children.isEmpty() && dangling.isEmpty() ? null : this;
    }

    private static boolean changesChild(ForeignKey key, BitSet changed) {
        for (int column : key.columns()) {
            if (changed.get(column)) {
                return true;
            }
        }
        return false;
    }

    private static boolean changesParent(ForeignKey key, Subject subject, Table table, BitSet changed) {
        boolean any = false;
        for (String name : key.parentColumns()) {
            any |= subject.position(name) >= 0 && changed.get(subject.position(name));
        }
        for (IndexColumn term : table.primaryKey()) {
            any |= key.parentColumns().isEmpty() && changed.get(term.column());
        }
        return any;
    }

    /** Whether rows of the table refer to each other. A changed row must then be out of it while it is counted anew. */
    boolean isSelfReferring() {
        return selfReferring;
    }

    /** Counts the parents that a row lacks. It is not in the table yet. */
    void childAdded(Row row) {
        for (int i = 0; i < parents.size(); i++) {
            ParentKey parent = parents.get(i);
            if (parent.isOrphan(row) && !parent.isOwnParent(row)) {
                execution.addViolations(parent.key, 1);
            }
        }
    }

    /** Discounts the orphans that a row adopts. It is not in the table yet. */
    void parentAdded(Row row) {
        for (int i = 0; i < children.size(); i++) {
            ForeignKey key = children.get(i).parent.key;
            if (execution.hasViolations(key)) {
                execution.addViolations(key, -children.get(i).count(row));
            }
        }
    }

    /** Counts for a row that is still in the table, and about to leave it. */
    void removing(Row row) {
        for (int i = 0; i < parents.size(); i++) {
            ParentKey parent = parents.get(i);
            if (execution.hasViolations(parent.key) && parent.isOrphan(row)) {
                execution.addViolations(parent.key, -1);
            }
        }
        for (int i = 0; i < dangling.size(); i++) {
            if (execution.hasViolations(dangling.get(i)) && !ParentKey.hasNull(dangling.get(i), row)) {
                execution.addViolations(dangling.get(i), -1);
            }
        }
        for (int i = 0; i < children.size(); i++) {
            ParentKey parent = children.get(i).parent;
            execution.addViolations(parent.key, children.get(i).count(row) - (parent.refersToItself(row) ? 1 : 0));
        }
    }

    /** Runs ON DELETE, or with a new row ON UPDATE, once the table has been written. */
    void act(Row old, @Nullable Row next) {
        for (int i = 0; i < children.size(); i++) {
            children.get(i).act(old, next);
        }
    }

    void explain(Explanation out) {
        for (ParentKey parent : parents) {
            out.add(0, "CHECK FOREIGN KEY (reads " + parent.key.parentTable() + ")");
        }
        for (Children each : children) {
            each.explain(out);
        }
    }
}
