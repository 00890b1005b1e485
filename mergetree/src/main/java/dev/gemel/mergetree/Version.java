package dev.gemel.mergetree;

/** A named state of all trees. */
public record Version(String name, long epoch, long createdUnixMillis) {}
