package dev.gemel.fulltext.token;

/** Reads and writes characters as SQLite does, so that malformed text gives the same tokens. */
final class Utf8 {
    private static final int REPLACEMENT = 0xFFFD;

    private Utf8() {}

    /** The index after the character that starts at {@code at}. */
    static int end(byte[] text, int at, int limit) {
        int end = at + 1;
        while ((text[at] & 0xC0) == 0xC0 && end < limit && (text[end] & 0xC0) == 0x80) {
            end++;
        }
        return end;
    }

    static int read(byte[] text, int at, int end) {
        int lead = text[at] & 0xFF;
        if (lead < 0xC0) {
            return lead;
        }
        int c = lead & (0x7F >> Integer.numberOfLeadingZeros(~lead << 24));
        for (int i = at + 1; i < end; i++) {
            c = c << 6 | (text[i] & 0x3F);
        }
        return (c >= 0 && c < 0x80) || (c & ~0x7FF) == 0xD800 || (c & ~1) == 0xFFFE ? REPLACEMENT : c;
    }

    /** Returns the index after it. There must be room for four bytes. */
    static int write(int c, byte[] into, int at) {
        int more = c < 0 || c >= 0x10000 ? 3 : c >= 0x800 ? 2 : c >= 0x80 ? 1 : 0;
        into[at] = (byte) (more == 0 ? c : (0xFF80 >> more) | (c >> (6 * more) & (0x3F >> more)));
        for (int i = 1; i <= more; i++) {
            into[at + i] = (byte) (0x80 | (c >> (6 * (more - i)) & 0x3F));
        }
        return at + more + 1;
    }
}
