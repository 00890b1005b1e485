package dev.gemel.btree;

import dev.gemel.pager.page.Pages;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;

/** The overflow bytes of one cell at a time: its direct pages and its overflow tree. */
final class Overflow {
    private static final int MAX_DIRECT_PAGES = 15;
    private static final int POINTER_BYTES = NodeFormat.POINTER_BYTES;
    private static final int PAGES_BETWEEN_SPILLS = 64;

    static final int MAX_ARRAY_BYTES = 1 + (MAX_DIRECT_PAGES + 1) * POINTER_BYTES;

    private final Pages pages;
    private final int dataBytes;
    private final int fanOut;
    /** The direct pages, and after them the root of the tree. */
    private final int[] pointers = new int[MAX_DIRECT_PAGES + 1];

    private byte[] scratch = Bytes.EMPTY;
    private long sizeBytes;
    private int pageCount;
    private int depth;

    Overflow(Pages pages) {
        this.pages = pages;
        this.dataBytes = pages.usableBytes();
        this.fanOut = dataBytes / POINTER_BYTES;
    }

    static int arrayBytes(byte[] bytes, int offset) {
        return 1 + ((bytes[offset] & 0x0F) + 1) * POINTER_BYTES;
    }

    /** Starts on new, empty overflow bytes. */
    void create() {
        sizeBytes = 0;
        pageCount = 0;
        depth = 0;
    }

    /** Starts on the overflow bytes of {@code cell}. Afterwards its lengths can be trusted enough to allocate by. */
    void open(LeafCell cell) {
        sizeBytes = cell.overflowBytes();
        pageCount = (int) ((sizeBytes + dataBytes - 1) / dataBytes);
        depth = 0;
        while (MAX_DIRECT_PAGES + span(depth) < pageCount) {
            depth++;
        }
        if (pageCount == 0 || cell.bytes[cell.arrayOffset] != descriptor()) {
            throw pages.corrupt("an overflow array does not match its length of " + sizeBytes + " bytes");
        }
        for (int i = 0; i <= directPages(); i++) {
            pointers[i] = pointer(cell.bytes, cell.arrayOffset + 1 + i * POINTER_BYTES);
        }
        if (depth > 1) {
            // So deep a tree allows lengths that would exhaust the heap: see that it does reach that far.
            dataPage(pageCount - 1);
        }
    }

    /** Writes the overflow array, and returns the offset after it. */
    int putArray(byte[] bytes, int offset) {
        bytes[offset] = descriptor();
        for (int i = 0; i <= directPages(); i++) {
            Bytes.putI32(bytes, offset + 1 + i * POINTER_BYTES, pointers[i]);
        }
        return offset + arrayBytes(bytes, offset);
    }

    void read(long position, byte[] into, int offset, int length) {
        for (int done = 0; done < length; ) {
            int within = (int) ((position + done) % dataBytes);
            int step = Math.min(length - done, dataBytes - within);
            System.arraycopy(readData((int) ((position + done) / dataBytes)), within, into, offset + done, step);
            done += step;
        }
    }

    /** Compares the first {@code length} bytes with those of {@code other}. */
    int compare(byte[] other, int offset, int length) {
        for (int done = 0; done < length; ) {
            int step = Math.min(length - done, dataBytes);
            int order = Bytes.compare(readData(done / dataBytes), 0, step, other, offset + done, step);
            if (order != 0) {
                return order;
            }
            done += step;
        }
        return 0;
    }

    /** Adds bytes at the end. It lets the pager spill, so arrays got for writing must be asked for again. */
    void append(byte[] from, int offset, int length) {
        for (int done = 0; done < length; ) {
            int within = (int) (sizeBytes % dataBytes);
            int page = within == 0 ? addDataPage() : dataPage(pageCount - 1);
            int step = Math.min(length - done, dataBytes - within);
            System.arraycopy(from, offset + done, pages.write(page), within, step);
            done += step;
            sizeBytes += step;
            if (pageCount % PAGES_BETWEEN_SPILLS == 0) {
                pages.release();
            }
        }
    }

    /** Replaces all bytes by as many others. It lets the pager spill. */
    void overwrite(byte[] from, int offset) {
        for (int index = 0; index < pageCount; index++) {
            int at = offset + index * dataBytes;
            int length = (int) Math.min(dataBytes, sizeBytes - (long) index * dataBytes);
            if (!Arrays.equals(readData(index), 0, length, from, at, at + length)) {
                System.arraycopy(from, at, pages.write(dataPage(index)), 0, length);
                pages.release();
            }
        }
    }

    /** Puts each page where {@code mover} says, having moved it there. Returns whether the overflow array has changed. */
    boolean move(IntUnaryOperator mover) {
        int direct = directPages();
        boolean changed = false;
        for (int i = 0; i <= direct; i++) {
            int moved = move(pointers[i], i < direct ? 0 : depth, pageCount - direct, mover);
            changed |= moved != pointers[i];
            pointers[i] = moved;
        }
        return changed;
    }

    private int move(int from, int level, long dataPages, IntUnaryOperator mover) {
        int page = mover.applyAsInt(from);
        long span = level == 0 ? dataPages : span(level - 1);
        for (int i = 0; level > 0 && i * span < dataPages; i++) {
            int child = pointer(pages.read(page), i * POINTER_BYTES);
            int moved = move(child, level - 1, Math.min(span, dataPages - i * span), mover);
            if (moved != child) {
                Bytes.putI32(pages.write(page), i * POINTER_BYTES, moved);
            }
        }
        return page;
    }

    /** Passes every page to {@code action}, a pointer page after those below it, so that the action may free them. */
    void forEachPage(IntConsumer action) {
        int direct = directPages();
        for (int i = 0; i < direct; i++) {
            action.accept(pointers[i]);
        }
        forEachPage(pointers[direct], depth, pageCount - direct, action);
    }

    private void forEachPage(int page, int level, long dataPages, IntConsumer action) {
        if (level > 0) {
            byte[] node = pages.read(page);
            long span = span(level - 1);
            for (int i = 0; i * span < dataPages; i++) {
                forEachPage(pointer(node, i * POINTER_BYTES), level - 1, Math.min(span, dataPages - i * span), action);
            }
        }
        action.accept(page);
    }

    private byte[] readData(int index) {
        if (scratch.length == 0) {
            scratch = new byte[pages.pageBytes()];
        }
        return pages.read(dataPage(index), scratch);
    }

    private int dataPage(int index) {
        int page = pointers[Math.min(index, MAX_DIRECT_PAGES)];
        for (int level = depth; level > 0 && index >= MAX_DIRECT_PAGES; level--) {
            page = pointer(pages.read(page), pointerOffset(index - MAX_DIRECT_PAGES, level));
        }
        return page;
    }

    private int addDataPage() {
        if (pageCount <= MAX_DIRECT_PAGES) {
            pointers[pageCount] = pages.allocate();
            return pointers[pageCount++];
        }
        int index = pageCount++ - MAX_DIRECT_PAGES;
        if (index == span(depth)) {
            int root = pages.allocate();
            Bytes.putI32(pages.write(root), 0, pointers[MAX_DIRECT_PAGES]);
            pointers[MAX_DIRECT_PAGES] = root;
            depth++;
        }
        int page = pointers[MAX_DIRECT_PAGES];
        for (int level = depth; level > 0; level--) {
            int parent = page;
            if (index % span(level - 1) == 0) {
                page = pages.allocate();
                Bytes.putI32(pages.write(parent), pointerOffset(index, level), page);
            } else {
                page = pointer(pages.read(parent), pointerOffset(index, level));
            }
        }
        return page;
    }

    /** Where a pointer page at {@code level} points toward the tree's data page {@code index}. */
    private int pointerOffset(int index, int level) {
        return (int) (index / span(level - 1) % fanOut) * POINTER_BYTES;
    }

    /** How many data pages a tree of depth {@code level} can hold. */
    private long span(int level) {
        long span = 1;
        for (int i = 0; i < level; i++) {
            span *= fanOut;
        }
        return span;
    }

    private int pointer(byte[] bytes, int offset) {
        int page = Bytes.i32(bytes, offset);
        if (page <= 0) {
            throw pages.corrupt("an overflow pointer names page " + page);
        }
        return page;
    }

    private int directPages() {
        return Math.min(pageCount - 1, MAX_DIRECT_PAGES);
    }

    private byte descriptor() {
        return (byte) (depth << 4 | directPages());
    }
}
