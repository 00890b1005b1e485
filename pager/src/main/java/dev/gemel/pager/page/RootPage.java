package dev.gemel.pager.page;

import dev.gemel.pager.io.Bytes;
import dev.gemel.pager.wal.Frame;
import java.util.Objects;

/**
 * Page 1, where everything else is found from. It goes through the log like any page.
 *
 * <pre>
 *  0   4  the number of pages in the database
 *  4   4  how many of them are free
 *  8   4  no page below this one is free
 * 12  12  zero
 * 24   8  logical frames before this log position are no longer needed
 * 32  64  eight words for the layers above
 * 96      the {@link FreeSpace} map of the first group
 * </pre>
 *
 * The last commit before a log is deleted rewrites this page, so its trailer tells the next log where positions go on.
 */
public final class RootPage {
    public static final int NUMBER = 1;
    public static final int CLIENT_WORDS = 8;
    static final int BYTES = 96;

    private RootPage() {}

    static byte[] initial(int pageBytes) {
        byte[] page = new byte[pageBytes];
        setPageCount(page, 2);
        setLowestFree(page, 2);
        Frame.describe(page, pageBytes, Frame.PAGE, NUMBER, false);
        Frame.seal(page, pageBytes, pageBytes, 0, 0, 0);
        return page;
    }

    public static int pageCount(byte[] page) {
        return Bytes.getInt(page, 0);
    }

    static void setPageCount(byte[] page, int count) {
        Bytes.putInt(page, 0, count);
    }

    public static int freeCount(byte[] page) {
        return Bytes.getInt(page, 4);
    }

    static void setFreeCount(byte[] page, int count) {
        Bytes.putInt(page, 4, count);
    }

    static int lowestFree(byte[] page) {
        return Bytes.getInt(page, 8);
    }

    static void setLowestFree(byte[] page, int number) {
        Bytes.putInt(page, 8, number);
    }

    public static long logicalStart(byte[] page) {
        return Bytes.getLong(page, 24);
    }

    public static void setLogicalStart(byte[] page, long position) {
        Bytes.putLong(page, 24, position);
    }

    public static long clientWord(byte[] page, int index) {
        return Bytes.getLong(page, 32 + 8 * Objects.checkIndex(index, CLIENT_WORDS));
    }

    public static void setClientWord(byte[] page, int index, long value) {
        Bytes.putLong(page, 32 + 8 * Objects.checkIndex(index, CLIENT_WORDS), value);
    }
}
