package dev.gemel.mergetree.view;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;

/** The cursors that have regions or values to let go of when their transaction ends. */
final class Holders {
    private static final int MAX_RECENT = 1024;

    private final List<View.Holder> recent = new ArrayList<>();

    /** Those that a long transaction has pushed off the list. Most are garbage by then. */
    private final Set<View.Holder> old = Collections.newSetFromMap(new WeakHashMap<>());

    void add(View.Holder holder) {
        if (recent.size() == MAX_RECENT) {
            old.addAll(recent);
            recent.clear();
        }
        recent.add(holder);
    }

    void releaseAll() {
        for (int i = recent.size() - 1; i >= 0; i--) {
            recent.remove(i).release();
        }
        if (!old.isEmpty()) {
            for (View.Holder holder : old) {
                holder.release();
            }
            old.clear();
        }
    }
}
