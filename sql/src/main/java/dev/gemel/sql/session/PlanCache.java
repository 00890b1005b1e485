package dev.gemel.sql.session;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A session's most recently used plans, by their text. */
final class PlanCache {
    static final int MAX_TEXT_CHARS = 1 << 14;
    private static final int CAPACITY = 200;

    /** A shape is planned with its literals this often before it is thought worth a shared plan. */
    private static final int USES_BEFORE_LIFTING = 5;

    private static final int COUNTED_SHAPES = 500;

    private final Map<String, Plan> plans = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<String, Integer> shapeUses = new HashMap<>();

    /** Returns the plan for a text, unless a command is using it. */
    @Nullable
    Plan get(String text) {
        Plan plan = plans.get(text);
        return plan == null || plan.inUse ? null : plan;
    }

    void put(String text, Plan plan) {
        if (text.length() > MAX_TEXT_CHARS) {
            return;
        }
        plans.put(text, plan);
        if (plans.size() > CAPACITY) {
            plans.remove(plans.keySet().iterator().next());
        }
    }

    /** Counts a use of a shape, and returns whether it has been used enough. */
    boolean isFrequent(String shape) {
        if (shape.length() > MAX_TEXT_CHARS) {
            return false;
        }
        if (shapeUses.size() > COUNTED_SHAPES) {
            shapeUses.clear();
        }
        int uses = shapeUses.getOrDefault(shape, 0);
        shapeUses.put(shape, Math.min(uses + 1, USES_BEFORE_LIFTING));
        return uses == USES_BEFORE_LIFTING;
    }
}
