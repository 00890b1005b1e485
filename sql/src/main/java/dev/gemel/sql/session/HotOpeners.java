package dev.gemel.sql.session;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The queries that open transactions which have been failing on hot rows, among a JVM's connections to one database. Those
 * transactions then take turns. That hides whether they still need to, so each failure earns a number of turns, after
 * which they try without: at worst, about one in that many fails.
 */
final class HotOpeners {
    private static final int TURNS_PER_CONFLICT = 1000;
    private static final int MAX_TURNS = 100_000;
    private static final int MAX_OPENERS = 256;
    private static final int MAX_TEXT_CHARS = 10_000;

    private final Map<String, AtomicInteger> turnsLeft = new ConcurrentHashMap<>();

    boolean takesTurn(String opener) {
        AtomicInteger left = turnsLeft.isEmpty() ? null : turnsLeft.get(opener);
        if (left != null && left.decrementAndGet() <= 0) {
            turnsLeft.remove(opener, left);
        }
        return left != null;
    }

    void conflicted(String opener) {
        if (turnsLeft.size() >= MAX_OPENERS) {
            turnsLeft.clear();
        }
        if (opener.length() <= MAX_TEXT_CHARS) {
            turnsLeft
                    .computeIfAbsent(opener, text -> new AtomicInteger())
                    .updateAndGet(left -> Math.min(MAX_TURNS, left + TURNS_PER_CONFLICT));
        }
    }
}
