package dev.gemel.mergetree.job;

import dev.gemel.mergetree.view.View;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.page.Extent;
import dev.gemel.pager.page.ExtentIo;

/** Where a job's segments go. */
interface Space {
    ExtentIo io();

    Extent take(int pages);

    DataFile temporaryFile();

    /** The free space of a transaction that links its segments itself. */
    static Space of(View writer) {
        return new Space() {
            @Override
            public ExtentIo io() {
                return writer.extents;
            }

            @Override
            public Extent take(int pages) {
                return writer.allocateExtent(pages);
            }

            @Override
            public DataFile temporaryFile() {
                return writer.pager.temporaryFile();
            }
        };
    }
}
