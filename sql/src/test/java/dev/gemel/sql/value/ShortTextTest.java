package dev.gemel.sql.value;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ShortTextTest {
    private static final byte[] BYTES = {0, 1, 'a', Byte.MAX_VALUE, Byte.MIN_VALUE, -1};

    @Test
    void comparesAsTheBytesDo() {
        long seed = Long.getLong("seed", 1);
        System.out.println("ShortTextTest seed " + seed);
        Random random = new Random(seed);
        for (int round = 0; round < 100_000; round++) {
            byte[] own = new byte[20];
            for (int i = 0; i < own.length; i++) {
                own[i] = BYTES[random.nextInt(BYTES.length)];
            }
            byte[] other = Arrays.copyOf(own, 1 + random.nextInt(24));
            other[random.nextInt(other.length)] = BYTES[random.nextInt(BYTES.length)];
            int length = random.nextInt(17);
            int otherLength = Math.min(other.length, random.nextBoolean() ? length : random.nextInt(24));
            ShortText text = ShortText.of(new Value().point(Value.TEXT, own, 0, length));
            int order = Integer.signum(Arrays.compareUnsigned(other, 0, otherLength, own, 0, length));
            assertEquals(order + 1, text.order(other, Vector.slice(0, otherLength)));
            assertEquals(order == 0 ? 1 : 0, text.matches(other, Vector.slice(0, otherLength)));
        }
    }
}
