package dev.gemel.tests.crash;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The commits that a history tried, and which of them the database may show after each kind of crash. */
final class Ledger {
    /** By number. A commit that failed may have happened, so it is here too. */
    private final TreeMap<Long, Content> tried = new TreeMap<>(Map.of(0L, Content.empty()));

    private long acknowledged;
    private long durable;

    long nextNumber() {
        return tried.lastKey() + 1;
    }

    void willCommit(Content content) {
        tried.put(content.number(), content);
    }

    void acknowledge(long number, boolean isDurable) {
        acknowledged = number;
        if (isDurable) {
            durable = number;
            tried.headMap(number).clear();
        }
    }

    /** The commit of that number, which must be one that the database may show while it has not lost power. */
    Content current(long number) {
        return among(tried.tailMap(acknowledged, true), number);
    }

    /** The commit of that number, which must be one that the database may show after a power loss. */
    Content survivor(long number) {
        return among(tried.tailMap(durable, true), number);
    }

    /** The ledger of a copy of the disk, once it has shown that commit. After a kill it is not yet durable. */
    Ledger continuingFrom(Content shown, boolean isDurable) {
        Ledger copy = new Ledger();
        copy.tried.clear();
        copy.tried.putAll(tried.headMap(shown.number(), true));
        copy.durable = durable;
        copy.acknowledge(shown.number(), isDurable);
        return copy;
    }

    private static Content among(NavigableMap<Long, Content> allowed, long number) {
        if (!allowed.containsKey(number)) {
            throw new AssertionError("the database shows commit " + number + ", not one of " + allowed.keySet());
        }
        return allowed.get(number);
    }
}
