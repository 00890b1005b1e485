package dev.gemel.mergetree.segment;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.junit.jupiter.api.Test;

class Lz4DecoderTest {
    private static final long SEED = Long.getLong("seed", 1);
    private static final LZ4Factory LIBRARY = LZ4Factory.safeInstance();

    private final Random random = new Random(SEED);

    /** Literals and matches of every length, at distances that overlap the match and at ones that do not. */
    private byte[] compressible() {
        byte[] raw = new byte[1 + random.nextInt(random.nextBoolean() ? 60 : 6000)];
        random.nextBytes(raw);
        for (int at = 1 + length(); at < raw.length; at += length()) {
            int distance = 1 + random.nextInt(random.nextBoolean() ? Math.min(at, 20) : at);
            for (int end = Math.min(raw.length, at + length()); at < end; at++) {
                raw[at] = raw[at - distance];
            }
        }
        return raw;
    }

    private int length() {
        return random.nextInt(random.nextInt(8) == 0 ? 600 : 24);
    }

    private static byte[] decode(byte[] block, int rawLength) {
        byte[] in = new byte[3 + block.length + Lz4Decoder.SLACK_BYTES];
        System.arraycopy(block, 0, in, 3, block.length);
        byte[] out = new byte[rawLength + Lz4Decoder.SLACK_BYTES];
        return Lz4Decoder.decode(in, 3, block.length, out, rawLength) ? Arrays.copyOf(out, rawLength) : null;
    }

    @Test
    void itUndoesTheLibrarysCompressors() {
        for (int i = 0; i < 3000; i++) {
            byte[] raw = compressible();
            byte[] block = (i % 10 == 0 ? LIBRARY.highCompressor() : LIBRARY.fastCompressor()).compress(raw);
            assertArrayEquals(raw, decode(block, raw.length), "seed " + SEED);
            assertEquals(null, decode(block, raw.length + 1), "seed " + SEED);
            assertEquals(null, decode(Arrays.copyOf(block, block.length - 1), raw.length), "seed " + SEED);
        }
    }

    @Test
    void aDamagedBlockIsRefusedOrReadAsTheLibraryReadsIt() {
        int refused = 0;
        for (int i = 0; i < 3000; i++) {
            byte[] raw = compressible();
            byte[] block = LIBRARY.fastCompressor().compress(raw);
            block[random.nextInt(block.length)] = (byte) (random.nextBoolean() ? -1 : random.nextInt());
            byte[] decoded = decode(block, raw.length);
            try {
                if (decoded == null) {
                    refused++;
                } else {
                    assertArrayEquals(
                            LIBRARY.safeDecompressor().decompress(block, raw.length), decoded, "seed " + SEED);
                }
            } catch (LZ4Exception stricter) {
                // The library also insists that a block end in five literals.
            }
        }
        assertTrue(refused > 100 && refused < 2900, refused + " were refused");
    }

    @Test
    void aMatchNeedsADistanceWithinTheOutput() {
        for (int distance : new int[] {0, 2}) {
            byte[] block = Arrays.copyOf(new byte[] {0x10, 'a', (byte) distance, 0, 0x10, 'b'}, 32);
            assertFalse(Lz4Decoder.decode(block, 0, 6, new byte[32], 6));
        }
    }
}
