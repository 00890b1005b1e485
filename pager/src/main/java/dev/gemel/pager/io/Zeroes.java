package dev.gemel.pager.io;

/** Wipes bytes by copying. {@code Arrays.fill} goes a byte at a time until the JVM has optimized it, which is late. */
public final class Zeroes {
    private static final byte[] ZEROES = new byte[4096];

    private Zeroes() {}

    public static void fill(byte[] bytes, int from, int to) {
        for (int at = from; at < to; at += ZEROES.length) {
            System.arraycopy(ZEROES, 0, bytes, at, Math.min(ZEROES.length, to - at));
        }
    }
}
