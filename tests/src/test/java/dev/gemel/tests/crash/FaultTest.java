package dev.gemel.tests.crash;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.StorageException.Kind;
import dev.gemel.pager.Synchronous;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Makes a call of a history fail. The user gets that error, can go on, and loses nothing then or in a later crash. */
class FaultTest {
    private static final int STEPS = 25;
    private static final int STEPS_AFTER = 6;

    enum Fault {
        /** One call fails. */
        GLITCH(Kind.IO),
        /** All calls fail, those that clean up too, until the user has the error. */
        OUTAGE(Kind.IO),
        /** All writes fail until the user has the error. */
        FULL_DISK(Kind.FULL);

        final Kind kind;

        Fault(Kind kind) {
            this.kind = kind;
        }
    }

    private static final class Injector implements Call.Observer {
        final Fault fault;
        final int firstFailure;
        int calls;
        Call failed;
        boolean syncFailed;
        boolean healed;

        Injector(Fault fault, int firstFailure) {
            this.fault = fault;
            this.firstFailure = firstFailure;
        }

        @Override
        public boolean allow(Call call) {
            if (healed || (fault == Fault.FULL_DISK && call.kind() != Call.Kind.WRITE) || calls++ < firstFailure) {
                return true;
            }
            failed = failed == null ? call : failed;
            syncFailed |= call.isSync();
            healed = fault == Fault.GLITCH;
            throw new StorageException(fault.kind, "injected fault at " + call);
        }
    }

    /** The soak fails every call in turn. Otherwise each kind of call is sampled, so that the rare kinds get a turn. */
    @ParameterizedTest
    @EnumSource
    void aFailedCallIsReportedAndLosesNothing(Fault fault) {
        Set<Call.Kind> failed = EnumSet.noneOf(Call.Kind.class);
        for (long seed = Scale.FIRST_SEED; seed < Scale.FIRST_SEED + Scale.of(1, 6); seed++) {
            List<Call> calls = callsOf(seed, fault);
            Random random = new Random(seed);
            for (int i = 0; i < calls.size(); i++) {
                Call call = calls.get(i);
                long alike = calls.stream().filter(call::equals).count();
                if (random.nextLong(alike) < Scale.of(fault == Fault.FULL_DISK ? 15 : 5, Integer.MAX_VALUE)) {
                    Injector injector = new Injector(fault, i);
                    try {
                        run(seed, injector);
                    } catch (RuntimeException | AssertionError e) {
                        throw new AssertionError(fault + ", seed " + seed + ", call " + i + ", " + call + ": " + e, e);
                    }
                    failed.add(injector.failed.kind());
                }
            }
        }
        assertTrue(failed.contains(Call.Kind.WRITE));
        assertTrue(fault == Fault.FULL_DISK || failed.containsAll(Set.of(Call.Kind.SYNC, Call.Kind.READ)));
    }

    private static List<Call> callsOf(long seed, Fault fault) {
        List<Call> calls = new ArrayList<>();
        SimulatedDisk disk = new SimulatedDisk();
        disk.observe(calls::add);
        try (History history = new History(disk, new Ledger(), seed)) {
            history.run(STEPS);
        }
        calls.removeIf(call -> fault == Fault.FULL_DISK && call.kind() != Call.Kind.WRITE);
        return calls;
    }

    private static void run(long seed, Injector injector) {
        SimulatedDisk disk = new SimulatedDisk();
        History history = new History(disk, new Ledger(), seed);
        disk.observe(injector);
        try {
            for (int i = 0; i < STEPS && injector.failed == null; i++) {
                history.step();
            }
            if (injector.failed == null) {
                history.close();
            }
        } catch (StorageException e) {
            if (e.kind() != injector.fault.kind) {
                throw e;
            }
            String message = e.getMessage();
            assertTrue(
                    message.contains("injected fault") || (injector.syncFailed && message.contains("a sync failed")),
                    message);
        }
        injector.healed = true;
        Random random = new Random(injector.firstFailure);
        Crashes.recover(disk.afterPowerLoss(random), history.ledger, true, "power loss after the fault");
        if (injector.syncFailed) {
            history.close();
        }
        history.commit(Synchronous.FULL);
        Crashes.recover(disk.afterPowerLoss(random), history.ledger, true, "power loss after the next commit");
        history.run(STEPS_AFTER);
        history.close();
        assertEquals(List.of(), disk.leaks());
        Crashes.recover(disk.afterPowerLoss(random), history.ledger, true, "power loss after closing");
        Crashes.recover(disk, history.ledger, false, "reopening");
    }
}
