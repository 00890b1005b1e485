package dev.gemel.sql.write;

import dev.gemel.sql.catalog.Column;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.eval.Execution;
import dev.gemel.sql.eval.RowSource;
import dev.gemel.sql.physical.Explanation;
import dev.gemel.sql.storage.KeyTerm;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.Constraint;
import dev.gemel.sql.syntax.CreateTrigger;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.From;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.Operator;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.With;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows that refer to a parent by one foreign key: counts them, and runs the key's action on them. */
final class Children {
    final ParentKey parent;

    private final WriteRun execution;
    private final Constraint.Action action;
    private final Execution run;
    private final Value[] parentRow;
    private final Binding.Source counter;
    private final @Nullable Routine routine;

    Children(WriteRun execution, ParentKey parent, CreateTrigger.Event event) {
        this.execution = execution;
        this.parent = parent;
        action = switch (event) {
            case INSERT -> Constraint.Action.NO_ACTION;
            case UPDATE -> parent.key.onUpdate();
            case DELETE -> parent.key.onDelete();
        };
        Subject subject = Subject.of(parent.parent);
        parentRow = Value.array(subject.rowid() + 1);
        run = new Execution(execution.context, parentRow);
        Select.Item count = new Select.Result(Expression.Call.of("count"), null, "count(*)");
        From child = From.of(
                new From.Named(Subject.of(parent.child).qualifiedName(), null, null, false), Name.of(childAlias()));
        Select query = Select.of(
                new Select.Simple(false, List.of(count), List.of(child), matching(), List.of(), null, List.of()));
        counter =
                Binding.of(execution, run).withFixedRow("old", subject, 0, true).query(query);
        boolean writes = action != Constraint.Action.NO_ACTION && action != Constraint.Action.RESTRICT;
        String name = event + " " + parent.child.schema().name() + " "
                + parent.child.foreignKeys().indexOf(parent.key) + " " + parent.child.name();
        routine = writes ? execution.routines.ofAction(name, subject, event, step(event)) : null;
    }

    private String childAlias() {
        String name = parent.child.name();
        return Names.same(name, "old") || Names.same(name, "new") ? "child" : name;
    }

    /** The parent's columns are on the left, so that their collations decide. */
    private Expression matching() {
        Expression all = equality(0);
        for (int i = 1; i < parent.childColumns.length; i++) {
            all = new Expression.Binary(Operator.AND, all, equality(i));
        }
        return all;
    }

    private Expression equality(int term) {
        Expression child = new Expression.ColumnName(
                null, Name.of(childAlias()), Name.of(childColumn(term).name()));
        return new Expression.Binary(Operator.EQUAL, parentValue("old", term), child);
    }

    private Column childColumn(int term) {
        return parent.child.columns().get(parent.childColumns[term]);
    }

    private Expression parentValue(String row, int term) {
        return new Expression.ColumnName(
                null,
                Name.of(row),
                Name.of(parent.parent.columns().get(parent.parentColumn(term)).name()));
    }

    private Change step(CreateTrigger.Event event) {
        Change.Target target =
                new Change.Target(Subject.of(parent.child).qualifiedName(), Name.of(childAlias()), null, false);
        if (action == Constraint.Action.CASCADE && event == CreateTrigger.Event.DELETE) {
            return new Change.Delete(With.NONE, null, target, matching(), List.of(), null);
        }
        List<Change.Assignment> assignments = new ArrayList<>();
        for (int i = 0; i < parent.childColumns.length; i++) {
            Expression initial =
                    action == Constraint.Action.SET_DEFAULT ? childColumn(i).defaultValue() : null;
            Expression value = action == Constraint.Action.CASCADE
                    ? parentValue("new", i)
                    : initial != null ? initial : new Expression.Literal(null);
            assignments.add(new Change.Assignment(List.of(Name.of(childColumn(i).name())), value));
        }
        return new Change.Update(With.NONE, null, null, target, assignments, List.of(), matching(), List.of(), null);
    }

    long count(Row row) {
        row.lend(parentRow);
        try {
            RowSource rows = counter.rows();
            rows.open();
            return rows.next() ? rows.column(0).integer() : 0;
        } finally {
            run.reset();
        }
    }

    void act(Row old, @Nullable Row next) {
        if (action == Constraint.Action.NO_ACTION || (next != null && hasSameKey(old, next))) {
            return;
        }
        if (routine != null) {
            routine.call(old, next);
        } else if (!execution.state.deferForeignKeys && count(old) > 0) {
            throw execution.foreignKeyViolation();
        }
    }

    private boolean hasSameKey(Row old, Row next) {
        for (int i = 0; i < parent.childColumns.length; i++) {
            KeyTerm term = parent.layout.term(i);
            if (old.get(term.column()).compare(next.get(term.column()), term.collation()) != 0) {
                return false;
            }
        }
        return true;
    }

    void explain(Explanation out) {
        execution.explain(counter, out, out.add(0, "CHECK FOREIGN KEY (reads " + parent.child.name() + ")"));
    }
}
