package dev.gemel.mergetree.job;

import dev.gemel.mergetree.entry.Epochs;
import dev.gemel.mergetree.meta.Level;
import dev.gemel.mergetree.meta.SegmentRow;
import dev.gemel.mergetree.meta.SegmentRow.Census;
import java.util.List;

/** Totals of what the meta-tree knows about some levels. Garbage is estimated, and counted in entries. */
final class LevelCensus {
    long pages;
    long entries;
    long operands;

    /** Replaced entries and tombstones that a merge of all levels may remove. */
    long mergeGarbage;

    /** Likewise for a fold, which also removes what is replaced in the b-tree. */
    long foldGarbage;

    /** Entries that may have been kept for versions that are gone. */
    long versionGarbage;

    LevelCensus(List<Level> levels, Epochs epochs) {
        for (Level level : levels) {
            pages += level.pages;
            for (SegmentRow row : level.segments) {
                add(row.census(), epochs);
            }
        }
    }

    long bytesPerEntry(int pageBytes) {
        return pages * pageBytes / Math.max(1, entries);
    }

    private void add(Census census, Epochs epochs) {
        entries += census.entries();
        operands += census.operands();
        long garbage = (long) census.shadows() + census.deletes();
        foldGarbage += garbage;
        mergeGarbage += census.bottom() ? 0 : garbage;
        if (census.maxEpoch() > 0 && census.forgotten() != epochs.forgotten) {
            boolean undone = false;
            for (Epochs.Undone range : epochs.undone) {
                undone |= mayHave(census, range);
            }
            versionGarbage += undone ? census.entries() : census.retained() + census.deletes();
        }
    }

    /** Whether a segment may have entries of these undone epochs. */
    static boolean mayHave(Census census, Epochs.Undone range) {
        return census.forgotten() < range.serial() && census.maxEpoch() >= range.first();
    }
}
