package dev.gemel.mergetree.meta;

import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.meta.MetaTree.Row;
import dev.gemel.mergetree.meta.SegmentRow.Census;
import dev.gemel.pager.io.Bytes;
import dev.gemel.pager.page.Extent;
import dev.gemel.pager.page.ExtentIo;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The rows of the meta-tree that list one tree's segments. */
public final class LevelRows {

    private static final int KEY_BYTES = 1 + 8 + 8 + 4;
    private static final int VALUE_BYTES = 8 + 4 + 4 + 8 + 5 * 4 + 8 + 8 + 2;

    private final MetaTree meta;
    private final long tree;

    public LevelRows(MetaTree meta, long tree) {
        this.meta = meta;
        this.tree = tree;
    }

    /** Returns the levels, newest first. They share with {@code known} whatever is the same in both. */
    public List<Level> load(ExtentIo io, List<Level> known) {
        Map<Long, SegmentRow> opened = new HashMap<>();
        for (Level level : known) {
            for (SegmentRow row : level.segments) {
                opened.put(row.stored().stamp, row);
            }
        }
        List<Level> levels = new ArrayList<>();
        List<Row> rows = meta.scan(MetaTree.key(MetaTree.SEGMENT, tree));
        for (Row row : rows) {
            meta.require(row.key().length >= KEY_BYTES && row.value().remaining() >= VALUE_BYTES);
        }
        for (int next = 0; next < rows.size(); ) {
            Row first = rows.get(next);
            Level.Id id = new Level.Id(
                    Bytes.getLong(first.key(), 9), first.value().getLong(0), Bytes.getInt(first.key(), 17));
            List<SegmentRow> segments = new ArrayList<>();
            while (next < rows.size()
                    && Arrays.equals(first.key(), 0, KEY_BYTES, rows.get(next).key(), 0, KEY_BYTES)) {
                segments.add(decode(rows.get(next++), io, opened));
            }
            int place = 0;
            while (place < levels.size() && levels.get(place).id.oldest() == id.oldest()) {
                place++;
            }
            levels.add(place, level(id, segments, known));
        }
        return List.copyOf(levels);
    }

    private static Level level(Level.Id id, List<SegmentRow> segments, List<Level> known) {
        for (Level level : known) {
            if (level.id.equals(id) && level.segments.equals(segments)) {
                return level;
            }
        }
        return new Level(id, segments);
    }

    private SegmentRow decode(Row row, ExtentIo io, Map<Long, SegmentRow> opened) {
        ByteBuffer in = row.value().position(8);
        Extent extent = new Extent(in.getInt(), in.getInt());
        long stamp = in.getLong();
        int compression = in.get(VALUE_BYTES - 2) & 0xFF;
        meta.require(compression < Compression.values().length && extent.firstPage() > 0 && extent.pageCount() > 0);
        Census census = new Census(
                in.getInt(),
                in.getInt(),
                in.getInt(),
                in.getInt(),
                in.getInt(),
                in.getLong(),
                in.getLong(),
                Compression.values()[compression],
                in.get(VALUE_BYTES - 1) != 0);
        byte[] separator = new byte[in.limit() - VALUE_BYTES];
        in.get(VALUE_BYTES, separator);
        SegmentRow known = opened.get(stamp);
        StoredSegment stored;
        if (known == null || known.stored().extent.firstPage() != extent.firstPage()) {
            stored = new StoredSegment(io, extent, stamp);
        } else if (Arrays.equals(known.separator(), separator)) {
            return known;
        } else {
            stored = known.stored();
        }
        return new SegmentRow(stored, separator, Arrays.copyOfRange(row.key(), KEY_BYTES, row.key().length), census);
    }

    /** Adds a row, or replaces the level's row with the same last key. */
    public void put(Level.Id level, SegmentRow row) {
        Census census = row.census();
        ByteBuffer out = ByteBuffer.allocate(VALUE_BYTES + row.separator().length);
        out.putLong(level.newest());
        out.putInt(row.stored().extent.firstPage()).putInt(row.pages()).putLong(row.stored().stamp);
        out.putInt(census.entries()).putInt(census.deletes()).putInt(census.operands());
        out.putInt(census.shadows()).putInt(census.retained());
        out.putLong(census.maxEpoch()).putLong(census.forgotten());
        out.put((byte) census.compression().ordinal()).put((byte) (census.bottom() ? 1 : 0));
        out.put(row.separator());
        meta.put(key(level, row), out.array());
    }

    /** Removes a row, and leaves the segment's pages to the caller. */
    public void remove(Level.Id level, SegmentRow row) {
        meta.delete(key(level, row));
    }

    private byte[] key(Level.Id level, SegmentRow row) {
        ByteBuffer key = ByteBuffer.allocate(KEY_BYTES + row.lastKey().length);
        key.put(MetaTree.SEGMENT).putLong(tree).putLong(level.oldest()).putInt(level.age());
        key.put(row.lastKey());
        return key.array();
    }
}
