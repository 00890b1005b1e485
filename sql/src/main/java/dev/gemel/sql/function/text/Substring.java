package dev.gemel.sql.function.text;

import dev.gemel.pager.jit.CompiledAlone;

/** Finds a run of ASCII characters in text, looking at eight places at a time for its first and last together. */
final class Substring {

    private final byte[] wanted;
    /** For each character, the bit by which its two cases differ, or 0. */
    private final byte[] caseBits;

    /** The characters are from 1 to 127, and in lower case if {@code foldCase}. */
    Substring(int[] characters, int from, int to, boolean foldCase) {
        wanted = new byte[to - from];
        caseBits = new byte[to - from];
        for (int i = 0; i < wanted.length; i++) {
            wanted[i] = (byte) characters[from + i];
            caseBits[i] = (byte) (foldCase && Utf8.isLetter(wanted[i]) ? 0x20 : 0);
        }
    }

    int length() {
        return wanted.length;
    }

    /** Where it first occurs before the end or a NUL, or -1. */
    @CompiledAlone
    int find(byte[] text, int at, int end) {
        int last = wanted.length - 1;
        long head = Words.repeat(wanted[0]);
        long headCase = Words.repeat(caseBits[0]);
        long tail = Words.repeat(wanted[last]);
        long tailCase = Words.repeat(caseBits[last]);
        while (at < end - last) {
            if (Words.fits(text, at + last)) {
                long word = Words.get(text, at);
                long later = Words.get(text, at + last);
                long found = Words.zeroBytes(word)
                        | Words.zeroBytes(((word | headCase) ^ head) | ((later | tailCase) ^ tail));
                at += Words.firstByte(found);
                if (found == 0) {
                    continue;
                }
            }
            if (at >= end - last || text[at] == 0) {
                break;
            } else if (isAt(text, at)) {
                return at;
            }
            at++;
        }
        return -1;
    }

    private boolean isAt(byte[] text, int at) {
        for (int i = 0; i < wanted.length; i++) {
            if ((text[at + i] | caseBits[i]) != wanted[i]) {
                return false;
            }
        }
        return true;
    }
}
