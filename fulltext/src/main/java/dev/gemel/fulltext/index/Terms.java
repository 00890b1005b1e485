package dev.gemel.fulltext.index;

import dev.gemel.mergetree.Cursor;
import java.util.Arrays;

/**
 * Terms as keys: a byte for the kind, the token with 00 as 01 01 and 01 as 01 02, and then 00. So they sort as their
 * tokens do, and none is the start of another.
 */
public final class Terms {
    static final byte TOKEN = 1;

    /** The kind of the first few characters of a token, for the {@code prefix} option. */
    static final byte PREFIX = 2;

    /** As in FTS5, a longer token is cut short. */
    private static final int MAX_TOKEN_BYTES = 32768;

    private Terms() {}

    /** Adds all of a term but its kind. */
    static void escape(byte[] token, int length, Bytes into) {
        into.ensure(2L * Math.min(length, MAX_TOKEN_BYTES) + 1);
        byte[] out = into.array;
        int at = into.length;
        for (int i = 0; i < Math.min(length, MAX_TOKEN_BYTES); i++) {
            byte b = token[i];
            if ((b & 0xFE) == 0) {
                out[at++] = 1;
                b++;
            }
            out[at++] = b;
        }
        out[at] = 0;
        into.length = at + 1;
    }

    public static byte[] of(byte[] token, int length) {
        Bytes term = new Bytes();
        term.addVarint(TOKEN);
        escape(token, length, term);
        return term.toBytes();
    }

    public static byte[] tokenOf(byte[] term) {
        byte[] token = new byte[term.length];
        int length = 0;
        for (int i = 1; term[i] != 0; i++) {
            token[length++] = term[i] == 1 ? (byte) (term[++i] - 1) : term[i];
        }
        return Arrays.copyOf(token, length);
    }

    /** The index of the 00 that ends a term. */
    static int terminator(byte[] bytes, int from) {
        int at = from;
        while (bytes[at] != 0) {
            at++;
        }
        return at;
    }

    /** The index after so many characters of an escaped token, or -1 if it has fewer. */
    static int afterCharacters(byte[] bytes, int from, int characters) {
        int at = from;
        for (int i = 0; i < characters; i++) {
            byte lead = bytes[at++];
            if (lead == 0) {
                return -1;
            }
            at += lead == 1 ? 1 : 0;
            while ((lead & 0xC0) == 0xC0 && (bytes[at] & 0xC0) == 0x80) {
                at++;
            }
        }
        return at;
    }

    /** Whether a cursor's key starts with the first bytes of a term. */
    static boolean isAt(Cursor cursor, byte[] term, int length) {
        int from = cursor.keyOffset();
        return cursor.keyLength() > length && Arrays.equals(cursor.keyArray(), from, from + length, term, 0, length);
    }

    /** The term of the chunk that a cursor is on. */
    static byte[] at(Cursor cursor) {
        byte[] key = cursor.keyArray();
        return Arrays.copyOfRange(key, cursor.keyOffset(), terminator(key, cursor.keyOffset()) + 1);
    }
}
