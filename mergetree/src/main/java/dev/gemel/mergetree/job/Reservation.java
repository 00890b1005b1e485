package dev.gemel.mergetree.job;

import dev.gemel.mergetree.view.View;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.Mutex;
import dev.gemel.pager.page.Extent;
import dev.gemel.pager.page.ExtentIo;
import java.util.ArrayList;
import java.util.Comparator;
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
    private final long freedBefore;

    private final Mutex mutex = new Mutex();

    // Guarded by the mutex, as is the writer while the job runs.
    private final List<Chunk> chunks = new ArrayList<>();
    private long expectedPages;

    /** Pages that were freed before the log position {@code freedBefore} are worth a checkpoint to make them usable. */
    Reservation(View writer, long waitMillis, long expectedBytes, long freedBefore) {
        this.freedBefore = freedBefore;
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
        // The first that fits is the lowest. A job that writes less than expected then leaves the end of the file
        // alone.
        Chunk best = null;
        for (int i = 0; i < chunks.size() && best == null; i++) {
            best = chunks.get(i).room() >= pages ? chunks.get(i) : null;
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
        if (chunks.isEmpty() && writer.pager.logStatus().checkpointed() < freedBefore) {
            // The checkpoint that followed the freeing was held back, most likely by a writer that was waiting its
            // turn.
            // Once the lock has been here, that writer is done.
            writer.beginMaintenance(waitMillis);
            writer.close();
            writer.pager.checkpoint();
        }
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
        chunks.sort(Comparator.comparingInt(chunk -> chunk.extent.firstPage()));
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
