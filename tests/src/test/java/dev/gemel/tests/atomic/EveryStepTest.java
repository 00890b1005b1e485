package dev.gemel.tests.atomic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.background.BackgroundFailures;
import dev.gemel.tests.atomic.Tripwire.Kind;
import dev.gemel.tests.atomic.Tripwire.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Throws an {@link Error} at each allocation and each call of commits, rollbacks, flushes and links in turn. */
class EveryStepTest {
    private static final long SEED = Long.getLong("seed", 1);

    /** In the store that is every allocation of a plain commit or rollback, and a sample of the rest. */
    private static final int MAX_STEPS = Boolean.getBoolean("gemel.soak") ? Integer.MAX_VALUE : 16;

    private static final ClassLoader LOADER = new TrippingLoader();
    private static final Logger LOG = Logger.getLogger(BackgroundFailures.LOGGER);

    @BeforeAll
    static void silenceTheLog() {
        LOG.setLevel(Level.OFF);
    }

    @AfterAll
    static void restoreTheLog() {
        LOG.setLevel(null);
    }

    @ParameterizedTest
    @EnumSource
    void inTheStore(StoreTrial.Operation operation) throws ReflectiveOperationException {
        sweep(StoreTrial.class, operation.name(), List.of(Kind.values()), MAX_STEPS);
    }

    @ParameterizedTest
    @EnumSource
    void throughJdbc(JdbcTrial.Operation operation) throws ReflectiveOperationException {
        sweep(JdbcTrial.class, operation.name(), List.of(Kind.ONE_ALLOCATION, Kind.FULL_HEAP), MAX_STEPS / 2);
    }

    @SuppressWarnings("unchecked")
    private static void sweep(Class<?> type, String operation, List<Kind> kinds, int maxSteps)
            throws ReflectiveOperationException {
        var trial = (BiConsumer<String, Tripwire>)
                LOADER.loadClass(type.getName()).getConstructor().newInstance();
        // The first run initializes classes, which fails for good if it fails once.
        trial.accept(operation, new Tripwire(Kind.ONE_CALL, null));
        List<String> failures = new ArrayList<>();
        for (Kind kind : kinds) {
            Tripwire survey = new Tripwire(kind, null);
            trial.accept(operation, survey);
            int tripped = 0;
            List<Step> steps = survey.steps();
            Collections.shuffle(steps, new Random(SEED));
            steps = steps.subList(0, Math.min(steps.size(), maxSteps));
            for (Step step : steps) {
                Tripwire wire = new Tripwire(kind, step);
                try {
                    trial.accept(operation, wire);
                } catch (RuntimeException | AssertionError e) {
                    failures.add("\n" + kind + " " + step + ": " + e + " at " + where(e));
                }
                tripped += wire.hasTripped() ? 1 : 0;
            }
            assertTrue(tripped > steps.size() / 2, kind + ": only " + tripped + " steps were reached");
        }
        assertEquals(List.of(), failures, "seed " + SEED);
    }

    private static List<String> where(Throwable failure) {
        List<String> frames = new ArrayList<>();
        for (StackTraceElement frame : failure.getStackTrace()) {
            if (frame.getClassName().startsWith("dev.gemel.") && frames.size() < 5) {
                frames.add(frame.getFileName() + ":" + frame.getLineNumber());
            }
        }
        return frames;
    }
}
