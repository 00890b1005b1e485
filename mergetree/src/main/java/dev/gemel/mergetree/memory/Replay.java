package dev.gemel.mergetree.memory;

import dev.gemel.mergetree.segment.EntryKind;
import dev.gemel.pager.io.Bytes;
import dev.gemel.pager.txn.LogicalReader;
import dev.gemel.pager.txn.Transaction;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Adds the log's logical stream to the generations: after a crash, and after other processes' commits. */
final class Replay implements LogicalReader {
    private final Transaction pages;
    private final Entry entry = new Entry();
    private final byte[] header = new byte[LogCommit.BLOCK_HEADER_BYTES];
    private Generation[] generations;

    private int headerBytes;
    private @Nullable SharedBuffer shared;
    private @Nullable Buffer target;
    private int blockStart;
    private int remaining;

    Replay(Transaction pages, Generation[] generations) {
        this.pages = pages;
        this.generations = generations;
    }

    @Override
    public void logical(long position, byte[] bytes, int offset, int length) {
        for (int end = offset + length; offset < end; ) {
            Buffer buffer = target;
            int count = Math.min(end - offset, buffer == null ? header.length - headerBytes : remaining);
            if (buffer == null) {
                System.arraycopy(bytes, offset, header, headerBytes, count);
                headerBytes += count;
                if (headerBytes == header.length) {
                    startBlock(position);
                }
            } else {
                buffer.add(bytes, offset, count);
                remaining -= count;
                if (remaining == 0) {
                    endBlock(buffer, position);
                }
            }
            offset += count;
        }
    }

    private void startBlock(long position) {
        remaining = Bytes.getInt(header, 8);
        require(remaining > 0 && remaining <= (pages.position() - position) * pages.usableBytes());
        shared = active().bufferForWrite(Bytes.getLong(header, 0));
        target = shared.reserve(remaining);
        blockStart = target.size();
    }

    private void endBlock(Buffer buffer, long position) {
        int entries = 0;
        try {
            for (int at = blockStart; at < buffer.size(); entries++) {
                at = entry.read(buffer.bytes(), at);
                require((entry.keyLength | entry.valueLength | entry.epoch) >= 0 && entry.kind() <= EntryKind.UPSERT);
                require((long) entry.keyOffset + entry.keyLength + entry.valueLength <= buffer.size());
            }
        } catch (IndexOutOfBoundsException e) {
            require(false);
        }
        // Snapshots lie between commits, so those past this frame are exactly those that have its commit.
        active().commit(Objects.requireNonNull(shared), position + 1, buffer.size() - blockStart, entries);
        target = null;
        headerBytes = 0;
    }

    @Override
    public void schedule(long position, byte[] bytes, int offset, int length) {
        require(headerBytes == 0 && length == 1 && bytes[offset] == LogCommit.FREEZE);
        Generation frozen = active();
        generations = Memtables.extended(generations, position + 1);
        frozen.freezeAt(position + 1);
    }

    Generation[] finish() {
        require(headerBytes == 0);
        return generations;
    }

    private Generation active() {
        return generations[generations.length - 1];
    }

    private void require(boolean condition) {
        if (!condition) {
            throw pages.corrupt("a blind write in its log is malformed");
        }
    }
}
