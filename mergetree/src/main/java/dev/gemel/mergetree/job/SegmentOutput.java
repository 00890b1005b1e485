package dev.gemel.mergetree.job;

import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.entry.Key;
import dev.gemel.mergetree.entry.Merge;
import dev.gemel.mergetree.meta.MetaTree;
import dev.gemel.mergetree.meta.SegmentRow;
import dev.gemel.mergetree.meta.SegmentRow.Census;
import dev.gemel.mergetree.meta.StoredSegment;
import dev.gemel.mergetree.segment.Codec;
import dev.gemel.mergetree.segment.Segment;
import dev.gemel.mergetree.segment.SegmentWriter;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.page.ExtentIo;
import java.util.ArrayList;
import java.util.List;

/** Cuts a stream of entries into segments of one block each, between keys, and takes each one's census. */
final class SegmentOutput {
    /** This many of a segment's keys are looked for in older data, to estimate how much of that they replace. */
    private static final int SAMPLES = 16;

    private final Piece.Inputs inputs;
    private final Space space;
    private final Merge older;
    private final SegmentWriter writer;
    private final int blockPages;
    private final long sampleEveryBytes;
    private final List<SegmentRow> rows = new ArrayList<>();

    // Of the open segment.
    private int keys;
    private int samples;
    private int sampleHits;
    private long bytesToNextSample;

    SegmentOutput(Piece.Inputs inputs, Space space, Merge older, long expectedBytes) {
        ExtentIo io = space.io();
        this.inputs = inputs;
        this.space = space;
        this.older = older;
        this.writer = new SegmentWriter(io, space::temporaryFile);
        this.blockPages = io.blockPages();
        this.sampleEveryBytes = Math.min(expectedBytes, (long) blockPages * io.pageBytes()) / SAMPLES;
        writer.codec(codec(inputs.compression()));
    }

    static Codec codec(Compression compression) {
        return switch (compression) {
            case NONE -> Codec.NONE;
            case LZ4 -> Codec.LZ4;
            case ZSTD -> Codec.ZSTD;
        };
    }

    /** Comes before the entries of each key. */
    void startKey(Key key, long entries, long valueBytes) {
        if (keys > 0 && writer.pagesWith(entries, entries * key.length, valueBytes) > blockPages) {
            endSegment();
        }
        keys++;
        bytesToNextSample -= key.length + valueBytes + 1;
        if (bytesToNextSample < 0) {
            bytesToNextSample = sampleEveryBytes;
            samples++;
            // A seek, since a lookup would load filters that nobody else may need.
            older.key.set(key.bytes, 0, key.length);
            sampleHits += older.seekAbove(true) && older.member(0).isAt(key) ? 1 : 0;
        }
    }

    /** Comes after them. A segment that has outgrown its block ends at once, so that its temporary file is closed. */
    void endKey() {
        if (writer.hasSpilled()) {
            endSegment();
        }
    }

    void add(Key key, int kind, long epoch, byte[] value, int offset, int length) {
        writer.add(key.bytes, 0, key.length, kind, epoch, value, offset, length);
    }

    int pageBytes() {
        return space.io().pageBytes();
    }

    DataFile temporaryFile() {
        return space.temporaryFile();
    }

    /** Gives up what is not yet written, after a failure. */
    void abandon() {
        writer.reset();
    }

    List<SegmentRow> finish() {
        if (keys > 0) {
            endSegment();
        }
        return rows;
    }

    @CompiledAlone
    private void endSegment() {
        Segment segment;
        try {
            segment = writer.write(space.take(writer.seal()), MetaTree.newStamp());
        } catch (RuntimeException | Error e) {
            abandon();
            throw e;
        }
        Census census = new Census(
                segment.entryCount(),
                segment.deleteCount(),
                segment.upsertCount(),
                (int) ((long) keys * sampleHits / samples),
                segment.entryCount() - keys,
                segment.maxEpoch(),
                inputs.epochs().forgotten,
                inputs.compression(),
                inputs.isBottom());
        StoredSegment stored = new StoredSegment(space.io(), segment.extent(), segment.stamp());
        rows.add(new SegmentRow(stored, segment.minKey(), segment.maxKey(), census));
        keys = 0;
        samples = 0;
        sampleHits = 0;
        bytesToNextSample = 0;
    }
}
