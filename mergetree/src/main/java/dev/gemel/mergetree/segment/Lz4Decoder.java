package dev.gemel.mergetree.segment;

import dev.gemel.pager.jit.CompiledAlone;

/**
 * Decodes an LZ4 block. Rows compress into sequences of a few bytes each, and this copies those as whole words without
 * looking at their length, which the library's decoder cannot do since it may not write past the end of its output. The
 * JVM's bounds checks keep it safe on any input.
 */
final class Lz4Decoder {
    /** Both arrays must have this many bytes after their content. Those of the output are overwritten. */
    static final int SLACK_BYTES = 16;

    private static final int MIN_MATCH = 4;

    /** A length field with this value goes on in further bytes. */
    private static final int LONG_LENGTH = 15;

    private Lz4Decoder() {}

    /** Returns whether the input was well formed and gave exactly {@code rawLength} bytes, at the start of {@code out}. */
    static boolean decode(byte[] in, int offset, int length, byte[] out, int rawLength) {
        try {
            return decodeSequences(in, offset, offset + length, out) == rawLength;
        } catch (IndexOutOfBoundsException malformed) {
            return false;
        }
    }

    @CompiledAlone
    private static int decodeSequences(byte[] in, int at, int end, byte[] out) {
        int size = 0;
        while (true) {
            int token = in[at++];
            int literals = token >>> 4 & LONG_LENGTH;
            if (literals < LONG_LENGTH) {
                Bytes.putI64(out, size, Bytes.i64(in, at));
                Bytes.putI64(out, size + 8, Bytes.i64(in, at + 8));
            } else {
                int more = extraLength(in, at);
                at += more / 255 + 1;
                literals += more;
                System.arraycopy(in, at, out, size, literals);
            }
            at += literals;
            size += literals;
            if (at >= end) {
                return at == end ? size : -1;
            }
            int distance = (int) Bytes.i64(in, at) & 0xFFFF;
            at += 2;
            int match = token & LONG_LENGTH;
            if (match <= 16 - MIN_MATCH && distance >= 8) {
                Bytes.putI64(out, size, Bytes.i64(out, size - distance));
                Bytes.putI64(out, size + 8, Bytes.i64(out, size - distance + 8));
            } else {
                if (match == LONG_LENGTH) {
                    int more = extraLength(in, at);
                    at += more / 255 + 1;
                    match += more;
                }
                copyMatch(out, size, distance, match + MIN_MATCH);
            }
            size += match + MIN_MATCH;
        }
    }

    private static int extraLength(byte[] in, int at) {
        int length = 0;
        for (; in[at] == -1; at++) {
            length += 255;
            if (length > ByteSink.MAX_BYTES) {
                throw new IndexOutOfBoundsException("a length is impossible");
            }
        }
        return length + (in[at] & 0xFF);
    }

    /** A match may overlap its own output, and then repeats. */
    private static void copyMatch(byte[] out, int to, int distance, int length) {
        int from = to - distance;
        if (distance == 0) {
            throw new IndexOutOfBoundsException("a match has no distance");
        } else if (length <= 64 && distance >= 8) {
            for (int i = 0; i < length; i += 8) {
                Bytes.putI64(out, to + i, Bytes.i64(out, from + i));
            }
        } else if (length <= 16) {
            for (int i = 0; i < length; i++) {
                out[to + i] = out[from + i];
            }
        } else {
            for (int done = 0; done < length; ) {
                int step = Math.min(length - done, distance + done);
                System.arraycopy(out, from, out, to + done, step);
                done += step;
            }
        }
    }
}
