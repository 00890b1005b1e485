package dev.gemel.mergetree.auto;

import dev.gemel.mergetree.Tree;

/** Implemented by every tree. */
public interface Adaptive {
    /** As of the transaction's snapshot. */
    Choice choice();

    /** The same tree, whose writes ignore the mode that they are given and follow its choice. Declaring it keeps that. */
    Tree automatic();
}
