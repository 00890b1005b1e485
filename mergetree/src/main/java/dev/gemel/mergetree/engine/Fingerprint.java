package dev.gemel.mergetree.engine;

import dev.gemel.pager.io.Bytes;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Stands for a sequence of byte strings in bounded memory: the bytes themselves while they are few, then SHA-256. */
final class Fingerprint {
    private static final int MAX_PLAIN_BYTES = 64 << 10;

    private final byte[] number = new byte[4];
    private byte[] plain = new byte[256];
    private int size;
    private @Nullable MessageDigest digest;

    void add(byte[] bytes, int offset, int length) {
        add(length);
        put(bytes, offset, length);
    }

    /** A negative number cannot be mistaken for the length of a string. */
    void add(int value) {
        Bytes.putInt(number, 0, value);
        put(number, 0, number.length);
    }

    private void put(byte[] bytes, int offset, int length) {
        if (digest == null && length > MAX_PLAIN_BYTES - size) {
            digest = sha256();
        }
        if (digest != null) {
            digest.update(bytes, offset, length);
            return;
        }
        if (size + length > plain.length) {
            plain = Arrays.copyOf(plain, 2 * (size + length));
        }
        System.arraycopy(bytes, offset, plain, size, length);
        size += length;
    }

    /** Ends both. */
    boolean matches(Fingerprint other) {
        return Arrays.equals(plain, 0, size, other.plain, 0, other.size) && Arrays.equals(rest(), other.rest());
    }

    private byte[] rest() {
        return digest == null ? new byte[0] : digest.digest();
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
