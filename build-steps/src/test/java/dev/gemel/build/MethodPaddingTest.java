package dev.gemel.build;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;

class MethodPaddingTest {
    @interface CompiledAlone {}

    public static final class Marked implements IntUnaryOperator {
        @Override
        @CompiledAlone
        public int applyAsInt(int operand) {
            try {
                return operand > 0 ? 100 / (operand - 1) : 0;
            } catch (ArithmeticException e) {
                return -1;
            }
        }
    }

    private static final class Loader extends ClassLoader {
        Class<?> define(byte[] bytes) {
            return defineClass(null, bytes, 0, bytes.length);
        }
    }

    private static byte[] classFile(Class<?> type) throws IOException {
        try (InputStream in = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            return in.readAllBytes();
        }
    }

    @Test
    void aMarkedMethodGrowsOnceAndStillWorks() throws Exception {
        byte[] padded = MethodPadding.pad(classFile(Marked.class));
        String zeroes = "\0".repeat(MethodPadding.PADDING_BYTES - 1);
        assertTrue(new String(padded, StandardCharsets.ISO_8859_1).contains(zeroes));
        assertNull(MethodPadding.pad(padded));

        IntUnaryOperator marked =
                (IntUnaryOperator) new Loader().define(padded).getConstructor().newInstance();
        assertEquals(List.of(0, -1, 50), List.of(marked.applyAsInt(0), marked.applyAsInt(1), marked.applyAsInt(3)));
    }

    @Test
    void otherClassesAreLeftAlone() throws IOException {
        assertNull(MethodPadding.pad(classFile(Loader.class)));
    }
}
