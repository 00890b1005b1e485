package dev.gemel.tests.atomic;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Throws an {@link Error} at a chosen step of instrumented code, on one thread. */
public final class Tripwire {
    /** What goes wrong. */
    public enum Kind {
        ONE_ALLOCATION,
        /** Every allocation from that one on fails, so the code that cleans up has no memory either. */
        FULL_HEAP,
        /** Entering a method fails, as when the stack is used up. */
        ONE_CALL
    }

    /** The {@code visit}th time, from 1, that a place in the code is reached. */
    public record Step(String site, int visit) {}

    /** Loops reach a place many times, and after the first few there is nothing new to learn. */
    private static final int VISITS = 2;

    private static volatile Tripwire armed;

    private final Kind kind;
    private final Step target;
    private final Map<String, Integer> visits = new LinkedHashMap<>();
    private final Thread thread = Thread.currentThread();
    private boolean tripped;

    /** With no target, it only notes the steps. */
    public Tripwire(Kind kind, Step target) {
        this.kind = kind;
        this.target = target;
    }

    public static void allocating(String site) {
        Tripwire wire = armed;
        if (wire != null && wire.kind != Kind.ONE_CALL && wire.trips(site)) {
            throw new OutOfMemoryError("injected at " + site);
        }
    }

    public static void calling(String site) {
        Tripwire wire = armed;
        if (wire != null && wire.kind == Kind.ONE_CALL && wire.trips(site)) {
            throw new StackOverflowError("injected at " + site);
        }
    }

    private boolean trips(String site) {
        if (!thread.equals(Thread.currentThread())) {
            return false;
        } else if (tripped) {
            return kind == Kind.FULL_HEAP;
        }
        if (target != null && !target.site.equals(site)) {
            return false;
        }
        tripped = new Step(site, visits.merge(site, 1, Integer::sum)).equals(target);
        return tripped;
    }

    /** An action that may throw anything. */
    public interface Action {
        void run() throws Exception;
    }

    /** Runs the action with the wire in place, and returns what it threw, or null. */
    public Throwable run(Action action) {
        armed = this;
        try {
            action.run();
            return null;
        } catch (Throwable e) {
            if (!tripped) {
                throw new AssertionError("it failed by itself", e);
            }
            return e;
        } finally {
            armed = null;
        }
    }

    public Kind kind() {
        return kind;
    }

    public boolean hasTripped() {
        return tripped;
    }

    /** The first visits to each place that the action reached, and the last. */
    public List<Step> steps() {
        List<Step> steps = new ArrayList<>();
        visits.forEach((site, count) -> {
            for (int visit = 1; visit <= Math.min(VISITS, count - 1); visit++) {
                steps.add(new Step(site, visit));
            }
            steps.add(new Step(site, count));
        });
        return steps;
    }
}
