package dev.gemel.sql.write;

import dev.gemel.sql.catalog.Trigger;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.CreateTrigger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The triggers and foreign key actions that a statement can reach, each compiled once however often it is met. */
final class Routines {
    private final WriteRun execution;
    private final Map<String, Routine> byName = new HashMap<>();
    private final Deque<Routine> uncompiled = new ArrayDeque<>();
    /** The triggers that are running, while they may not recurse. */
    final Set<String> running = new HashSet<>();

    int depth;

    Routines(WriteRun execution) {
        this.execution = execution;
    }

    Routine ofTrigger(Trigger trigger, Subject subject, @Nullable ConflictAction imposed) {
        String name = trigger.schema().name() + "." + trigger.name();
        CreateTrigger definition = trigger.definition();
        Routine.Body body = new Routine.Body(
                subject, definition.event(), definition.when(), definition.body(), trigger.schema(), imposed);
        return find(imposed + " " + name, body, execution.state.recursiveTriggers ? null : name);
    }

    /** An action may always recurse. {@code name} tells it from the others. */
    Routine ofAction(String name, Subject parent, CreateTrigger.Event event, Change step) {
        return find(
                "action " + name,
                new Routine.Body(parent, event, null, List.of(step), parent.schema(), ConflictAction.ABORT),
                null);
    }

    private Routine find(String name, Routine.Body body, @Nullable String exclusiveName) {
        Routine routine = byName.get(name);
        if (routine == null) {
            routine = new Routine(execution, body, exclusiveName);
            byName.put(name, routine);
            uncompiled.add(routine);
        }
        return routine;
    }

    /** Compiles each routine now, so that its mistakes show before anything is written, and its stores are known. */
    void compileAll() {
        while (!uncompiled.isEmpty()) {
            uncompiled.remove().compile();
        }
    }
}
