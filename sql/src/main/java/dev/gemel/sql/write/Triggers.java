package dev.gemel.sql.write;

import dev.gemel.sql.catalog.Trigger;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.CreateTrigger;
import dev.gemel.sql.syntax.Name;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The triggers that one event fires, in their order. */
final class Triggers {
    static final Triggers NONE = new Triggers(List.of());

    private final Routine[] routines;

    private Triggers(List<Routine> routines) {
        this.routines = routines.toArray(new Routine[0]);
    }

    /**
     * @param assigned the columns that an UPDATE sets
     * @param imposed what overrides the OR clauses of the triggers' statements
     */
    static Triggers on(
            Site site,
            CreateTrigger.Timing timing,
            CreateTrigger.Event event,
            @Nullable BitSet assigned,
            @Nullable ConflictAction imposed) {
        List<Routine> found = new ArrayList<>();
        for (Trigger trigger : site.execution.catalog.triggersOn(site.subject.name(), site.subject.schema())) {
            CreateTrigger definition = trigger.definition();
            if (definition.timing() == timing
                    && definition.event() == event
                    && (assigned == null || watches(definition, site.subject, assigned))) {
                found.add(site.execution.routines.ofTrigger(trigger, site.subject, imposed));
            }
        }
        return found.isEmpty() ? NONE : new Triggers(found);
    }

    private static boolean watches(CreateTrigger definition, Subject subject, BitSet assigned) {
        for (Name name : definition.columns()) {
            int column = subject.position(name.text());
            if (column >= 0 && assigned.get(column)) {
                return true;
            }
        }
        return definition.columns().isEmpty();
    }

    boolean isEmpty() {
        return routines.length == 0;
    }

    /** Returns false if one of them has raised IGNORE, which abandons the row. */
    boolean fire(@Nullable Row old, @Nullable Row next) {
        for (Routine routine : routines) {
            if (!routine.call(old, next)) {
                return false;
            }
        }
        return true;
    }
}
