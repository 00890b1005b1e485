package dev.gemel.tests.crash;

/** How long the tests run, and where their seeds start. {@code -Dseed=N} repeats a failure. */
final class Scale {
    static final long FIRST_SEED = Long.getLong("seed", 1);

    private Scale() {}

    static int of(int usual, int soak) {
        return Boolean.getBoolean("gemel.soak") ? soak : usual;
    }
}
