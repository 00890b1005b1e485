package dev.gemel.mergetree.scan;

/** Says how much of each key of one tree is its prefix. No prefix may be the start of another, and the rule never changes. */
public interface KeyPrefix {
    int lengthOf(byte[] key, int offset, int length);
}
