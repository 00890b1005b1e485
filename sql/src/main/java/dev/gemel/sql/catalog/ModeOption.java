package dev.gemel.sql.catalog;

import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.mergetree.auto.Adaptive;
import java.util.Locale;

/** A write mode as SQL can ask for it. */
public enum ModeOption {
    AUTO,
    BTREE,
    BLIND;

    /** Takes one of the names, in any letter case. */
    public static ModeOption named(String name) {
        return valueOf(name.toUpperCase(Locale.ROOT));
    }

    /** What to pass to the writes of {@link #on}, and to declare. */
    public WriteMode stored() {
        return this == BLIND ? WriteMode.BLIND : WriteMode.BTREE;
    }

    /** The handle to write a tree through. */
    public Tree on(Tree tree) {
        return this == AUTO ? ((Adaptive) tree).automatic() : tree;
    }
}
