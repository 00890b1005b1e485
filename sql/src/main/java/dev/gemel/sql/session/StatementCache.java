package dev.gemel.sql.session;

import org.jspecify.annotations.Nullable;

/** A session's most recently used statements, with their operators, by their text. */
final class StatementCache {
    private static final int CAPACITY = 200;

    /** A shape is planned with its literals this often before it is thought worth a shared plan. */
    private static final int USES_BEFORE_LIFTING = 5;

    private static final int COUNTED_SHAPES = 1024;

    /**
     * How often the JVM's connections have used each shape, since many live for one statement. A slot has the high bits of a
     * text's hash, and the count. Threads race on it, and shapes collide, which only lifts one sooner or later.
     */
    private static final int[] SHAPE_USES = new int[COUNTED_SHAPES];

    private final TextCache<CompiledStatement> statements = new TextCache<>(CAPACITY);

    /** Returns the statement for a text, unless a command is using it. */
    @Nullable
    CompiledStatement get(String text) {
        CompiledStatement statement = statements.get(text);
        return statement == null || statement.inUse ? null : statement;
    }

    void put(String text, CompiledStatement statement) {
        statement.cachedAs = text;
        statements.put(text, statement, statement.weigh(text));
    }

    /** Called when a command has done with a statement, which may have come to hold more. */
    void release(CompiledStatement statement) {
        statement.inUse = false;
        String text = statement.cachedAs;
        if (text != null && statement.hasChangedWeight() && statement.equals(statements.get(text))) {
            put(text, statement);
        }
    }

    /** Counts a use of a shape, and returns whether it has been used enough. */
    boolean isFrequent(String shape) {
        if (shape.length() > TextCache.MAX_TEXT_CHARS) {
            return false;
        }
        int slot = shape.hashCode() & (COUNTED_SHAPES - 1);
        int tag = shape.hashCode() - slot;
        int known = SHAPE_USES[slot];
        int uses = (known & -COUNTED_SHAPES) == tag ? known - tag : 0;
        SHAPE_USES[slot] = tag + Math.min(uses + 1, USES_BEFORE_LIFTING);
        return uses == USES_BEFORE_LIFTING;
    }

    /** For a shape whose statements run so long that a plan for their own literals is worth making. */
    void forget(String shape) {
        SHAPE_USES[shape.hashCode() & (COUNTED_SHAPES - 1)] = 0;
    }

    void close() {
        statements.close();
    }
}
