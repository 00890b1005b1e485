package dev.gemel.mergetree.segment;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gemel.pager.page.Extent;
import dev.gemel.pager.page.ExtentIo;

/** One extent in an array. */
final class FakeExtents implements ExtentIo {
    static final int PAGE_BYTES = 512;

    byte[] bytes = new byte[0];
    int reads;
    long bytesRead;

    Extent allocate(int pages) {
        bytes = new byte[pages * PAGE_BYTES];
        return new Extent(7, pages);
    }

    @Override
    public int pageBytes() {
        return PAGE_BYTES;
    }

    @Override
    public int blockPages() {
        return 2048;
    }

    @Override
    public String name() {
        return "fake.db";
    }

    @Override
    public void read(Extent extent, long offsetInExtent, byte[] into, int offset, int length) {
        if (offsetInExtent < 0 || offsetInExtent + length > bytes.length) {
            throw new AssertionError("a read outside the extent");
        }
        reads++;
        bytesRead += length;
        System.arraycopy(bytes, (int) offsetInExtent, into, offset, length);
    }

    @Override
    public void write(Extent extent, long offsetInExtent, byte[] from, int offset, int length) {
        assertEquals(0, (offsetInExtent | length) % PAGE_BYTES);
        System.arraycopy(from, offset, bytes, (int) offsetInExtent, length);
    }

    @Override
    public void sync() {}
}
