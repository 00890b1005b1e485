package dev.gemel.fulltext;

import dev.gemel.sql.catalog.ModeOption;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.VirtualDefinition;
import java.util.ArrayList;
import java.util.List;

/** The trees of a full-text table, in the order of their ids. */
enum TreeRole {
    /** Keyed by the name of a setting, its text. The only one is {@code rank}. */
    CONFIG(ModeOption.BTREE),
    /** By rowid, a record of the columns, as in an ordinary table. Only what is stored is here. */
    CONTENT(ModeOption.AUTO),
    SIZES(ModeOption.AUTO),
    LOG(ModeOption.BLIND),
    POSTINGS(ModeOption.BLIND);

    private final ModeOption writeMode;

    TreeRole(ModeOption writeMode) {
        this.writeMode = writeMode;
    }

    static List<VirtualDefinition.Part> all() {
        List<VirtualDefinition.Part> parts = new ArrayList<>();
        for (TreeRole part : values()) {
            parts.add(new VirtualDefinition.Part(Names.fold(part.name()), part.writeMode));
        }
        return parts;
    }
}
