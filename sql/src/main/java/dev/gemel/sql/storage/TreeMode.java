package dev.gemel.sql.storage;

import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.auto.Adaptive;
import dev.gemel.mergetree.auto.Choice;
import dev.gemel.sql.catalog.ModeOption;

/** The write mode that is in force for a tree, and why, in the words that users see. */
public record TreeMode(boolean blind, boolean automatic, String reason) {
    public static TreeMode of(Tree tree, ModeOption asked) {
        if (asked != ModeOption.AUTO) {
            return new TreeMode(asked == ModeOption.BLIND, false, "declared");
        }
        Choice choice = ((Adaptive) tree).choice();
        return new TreeMode(
                choice.isBlind(),
                true,
                switch (choice) {
                    case UNTRIED -> "writes are few or close together";
                    case SCATTERED_WRITES -> "writes are scattered";
                    case FREQUENT_READS -> "reads outweigh writes";
                });
    }

    public String name() {
        return blind ? "blind" : "btree";
    }
}
