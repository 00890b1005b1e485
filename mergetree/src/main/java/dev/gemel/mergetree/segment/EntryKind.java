package dev.gemel.mergetree.segment;

/** What an entry does to its key. The numbers are part of the format. */
public final class EntryKind {
    public static final int PUT = 0;
    public static final int DELETE = 1;
    /** The value is an operand, to be applied to what the older entries give. */
    public static final int UPSERT = 2;

    private EntryKind() {}
}
