package dev.gemel.sql.table;

/** The keys from {@code low} up to but not including {@code high}. */
public record KeyRange(byte[] low, byte[] high) {}
