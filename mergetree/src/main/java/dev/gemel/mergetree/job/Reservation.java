package dev.gemel.mergetree.job;

import dev.gemel.mergetree.view.View;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.Mutex;
import dev.gemel.pager.page.Extent;
import dev.gemel.pager.page.ExtentIo;
import java.util.ArrayList;
import java.util.List;

/** The pages that a background job holds. It reserves all that it expects to need at once, and more if that runs out. */
final class Reservation implements Space {
    private static final class Chunk {
        final Extent extent;
        int usedPages;

        Chunk(Extent extent) {
            this.extent = extent;
        }

        int room() {
            return extent.pageCount() - usedPages;
        }
    }

    private final View writer;
    private final long waitMillis;
    private final int blockPages;

    private final Mutex mutex = new Mutex();

    // Guarded by the mutex, as is the writer while the job runs.
    private final List<Chunk> chunks = new ArrayList<>();
    private long expectedPages;

    Reservation(View writer, long waitMillis, long expectedBytes) {
        this.writer = writer;
        this.waitMillis = waitMillis;
        this.blockPages = writer.extents.blockPages();
        this.expectedPages = expectedBytes / writer.extents.pageBytes();
    }

    @Override
    public ExtentIo io() {
        return writer.extents;
    }

    @Override
    public DataFile temporaryFile() {
        return writer.pager.temporaryFile();
    }

    @Override
    public Extent take(int pages) {
        mutex.lock();
        try {
            return takeLocked(pages);
        } finally {
            mutex.unlock();
        }
    }

    private Extent takeLocked(int pages) {
        Chunk best = null;
        for (Chunk chunk : chunks) {
            if (chunk.room() >= pages && (best == null || chunk.room() < best.room())) {
                best = chunk;
            }
        }
        if (best == null) {
            best = reserve(pages);
        }
        expectedPages -= pages;
        best.usedPages += pages;
        return new Extent(best.extent.firstPage() + best.usedPages - pages, pages);
    }

    /** Only a chunk within one block is shared between segments, since a longer one may not be contiguous. */
    private Chunk reserve(int pages) {
        List<Chunk> more = new ArrayList<>();
        writer.beginMaintenance(waitMillis);
        try {
            more.add(new Chunk(writer.meta.reserve(pages)));
            for (long left = expectedPages - pages; left > 0; left -= blockPages) {
                more.add(new Chunk(writer.meta.reserve((int) Math.min(left, blockPages))));
            }
            writer.metaChanged();
            writer.commit();
        } finally {
            writer.close();
        }
        chunks.addAll(more);
        return more.get(0);
    }

    /** Frees what was not taken. The rest belongs to the segments from now on. Every piece must have ended. */
    void settle() {
        for (Chunk chunk : chunks) {
            writer.meta.endReservation(chunk.extent, chunk.usedPages);
        }
        writer.metaChanged();
    }
}
