package dev.gemel.mergetree.memory;

import dev.gemel.mergetree.segment.EntryKind;
import dev.gemel.pager.io.Bytes;
import dev.gemel.pager.txn.LogicalReader;
import dev.gemel.pager.txn.Transaction;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Adds the log's logical stream to the generations: after a crash, and after other processes' commits. Their heap may be
 * far larger than this one, so a long block is taken in by parts, and what does not fit is spilled in between.
 */
final class Replay implements LogicalReader {
    private static final int PART_BYTES = 256 << 10;

    private final Transaction pages;
    private final Memtables memtables;
    private final Entry entry = new Entry();
    private final byte[] header = new byte[LogCommit.BLOCK_HEADER_BYTES];

    private int headerBytes;
    private @Nullable SharedBuffer shared;
    private @Nullable Buffer target;

    // What is still to come of the block and of its current part.
    private int blockBytes;
    private int partBytes;

    Replay(Transaction pages, Memtables memtables) {
        this.pages = pages;
        this.memtables = memtables;
    }

    @Override
    public void logical(long position, byte[] bytes, int offset, int length) {
        for (int end = offset + length; offset < end; ) {
            Buffer buffer = target;
            int count = Math.min(end - offset, buffer == null ? header.length - headerBytes : partBytes);
            if (buffer == null) {
                System.arraycopy(bytes, offset, header, headerBytes, count);
                headerBytes += count;
                if (headerBytes == header.length) {
                    blockBytes = Bytes.getInt(header, 8);
                    require(blockBytes > 0 && blockBytes <= (pages.position() - position) * pages.usableBytes());
                    startPart(0);
                }
            } else {
                buffer.add(bytes, offset, count);
                blockBytes -= count;
                partBytes -= count;
                if (partBytes == 0) {
                    endPart(Objects.requireNonNull(shared), buffer, position);
                }
            }
            offset += count;
        }
    }

    /** {@code missingBytes} are those of an entry that the last part has begun. */
    private void startPart(int missingBytes) {
        partBytes = Math.min(blockBytes, Math.max(PART_BYTES, missingBytes));
        SharedBuffer next = memtables.active().bufferForWrite(Bytes.getLong(header, 0));
        Buffer before = target;
        if (before != null && shared != null && !next.equals(shared)) {
            int begun = before.size() - shared.size();
            next.reserve(begun).add(before.bytes(), shared.size(), begun);
        }
        shared = next;
        target = next.reserve(partBytes);
    }

    private void endPart(SharedBuffer into, Buffer buffer, long position) {
        int start = into.size();
        int end = start;
        int entries = 0;
        long missingBytes = 0;
        try {
            // A header may be cut off, unless the block ends here.
            int lastStart = buffer.size() - (blockBytes == 0 ? 1 : Entry.MAX_HEADER_BYTES);
            while (end <= lastStart && missingBytes <= 0) {
                int next = entry.read(buffer.bytes(), end);
                require((entry.keyLength | entry.valueLength | entry.epoch) >= 0 && entry.kind() <= EntryKind.UPSERT);
                missingBytes = (long) entry.keyOffset + entry.keyLength + entry.valueLength - buffer.size();
                require(missingBytes <= blockBytes);
                end = missingBytes > 0 ? end : next;
                entries += missingBytes > 0 ? 0 : 1;
            }
        } catch (IndexOutOfBoundsException e) {
            require(false);
        }
        if (entries > 0) {
            // Snapshots lie between commits, so those past this frame are exactly those that have its commit.
            memtables.active().commit(into, position + 1, end - start, entries);
            memtables.replayedPart();
        }
        if (blockBytes > 0) {
            startPart((int) Math.max(0, missingBytes));
        } else {
            target = null;
            headerBytes = 0;
        }
    }

    @Override
    public void schedule(long position, byte[] bytes, int offset, int length) {
        require(headerBytes == 0 && length == 1 && bytes[offset] == LogCommit.FREEZE);
        memtables.replayedFreeze(position + 1);
    }

    void finish() {
        require(headerBytes == 0);
    }

    private void require(boolean condition) {
        if (!condition) {
            throw pages.corrupt("a blind write in its log is malformed");
        }
    }
}
