package dev.gemel.tests.crash;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** A file's bytes, with every state that each sector and the length have had since the last sync. */
final class SimulatedFile {
    static final int SECTOR_BYTES = 512;
    private static final byte[] ZEROES = new byte[SECTOR_BYTES];

    /** What a power loss does to one file's unsynced changes. */
    private enum Fate {
        ALL_LOST,
        ALL_KEPT,
        ONE_SECTOR_HIT,
        EVERY_SECTOR_HIT
    }

    /** The durable bytes of a sector come first. One that was only cut off is never garbled. */
    private record Change(List<byte[]> states, boolean written) {
        Change then(byte[] state, boolean write) {
            List<byte[]> longer = new ArrayList<>(states);
            longer.add(state);
            return new Change(longer, written || write);
        }
    }

    /** The arrays never change, so copies of the file share them. */
    private final List<byte[]> sectors = new ArrayList<>();

    private final TreeMap<Integer, Change> unsynced = new TreeMap<>();
    private final TreeMap<Integer, Change> abandoned = new TreeMap<>();
    private final List<Long> lengths = new ArrayList<>(List.of(0L));

    long size() {
        return lengths.get(lengths.size() - 1);
    }

    int read(long position, byte[] into, int offset, int length) {
        int total = (int) Math.max(0, Math.min(length, size() - position));
        for (int done = 0; done < total; ) {
            int start = (int) ((position + done) % SECTOR_BYTES);
            int count = Math.min(total - done, SECTOR_BYTES - start);
            System.arraycopy(sector(indexOf(position + done)), start, into, offset + done, count);
            done += count;
        }
        return total;
    }

    void write(long position, byte[] from, int offset, int length) {
        for (int done = 0; done < length; ) {
            int index = indexOf(position + done);
            int start = (int) ((position + done) % SECTOR_BYTES);
            int count = Math.min(length - done, SECTOR_BYTES - start);
            byte[] next = sector(index).clone();
            System.arraycopy(from, offset + done, next, start, count);
            change(index, next, true);
            done += count;
        }
        if (length > 0 && position + length > size()) {
            lengths.add(position + length);
        }
    }

    void truncate(long sizeBytes) {
        if (sizeBytes >= size()) {
            return;
        }
        for (int index = indexOf(sizeBytes); index < sectors.size(); index++) {
            int kept = (int) Math.max(0, sizeBytes - (long) index * SECTOR_BYTES);
            change(index, kept == 0 ? ZEROES : Arrays.copyOf(Arrays.copyOf(sector(index), kept), SECTOR_BYTES), false);
        }
        lengths.add(sizeBytes);
    }

    void sync() {
        unsynced.clear();
        lengths.subList(0, lengths.size() - 1).clear();
    }

    /** As on Linux, the sectors can still be read, but no later sync covers them unless they are written again. */
    void failSync() {
        abandoned.putAll(unsynced);
        unsynced.clear();
    }

    /** The same file, with the same changes still unsynced. */
    SimulatedFile copy() {
        SimulatedFile copy = new SimulatedFile();
        copy.sectors.addAll(sectors);
        copy.unsynced.putAll(unsynced);
        copy.abandoned.putAll(abandoned);
        copy.lengths.clear();
        copy.lengths.addAll(lengths);
        return copy;
    }

    SimulatedFile afterPowerLoss(Random random) {
        Fate fate = Fate.values()[random.nextInt(Fate.values().length)];
        SimulatedFile after = new SimulatedFile();
        after.sectors.addAll(sectors);
        after.lengths.add(size());
        TreeMap<Integer, Change> changes = new TreeMap<>(abandoned);
        changes.putAll(unsynced);
        int victim = changes.isEmpty() ? 0 : random.nextInt(changes.size());
        for (Map.Entry<Integer, Change> entry : changes.entrySet()) {
            if (fate == Fate.ALL_LOST) {
                after.sectors.set(entry.getKey(), entry.getValue().states.get(0));
            } else if (fate == Fate.EVERY_SECTOR_HIT || (fate == Fate.ONE_SECTOR_HIT && victim-- == 0)) {
                after.sectors.set(entry.getKey(), anyOutcome(entry.getValue(), random));
            }
        }
        long length = switch (fate) {
            case ALL_LOST -> lengths.get(0);
            case ALL_KEPT, ONE_SECTOR_HIT -> size();
            case EVERY_SECTOR_HIT -> lengths.get(random.nextInt(lengths.size()));
        };
        after.lengths.add(Long.MAX_VALUE);
        after.truncate(length);
        after.sync();
        return after;
    }

    private static byte[] anyOutcome(Change change, Random random) {
        byte[] state = change.states.get(random.nextInt(change.states.size()));
        if (!change.written || random.nextInt(3) > 0) {
            return state;
        }
        byte[] garbled = new byte[SECTOR_BYTES];
        random.nextBytes(garbled);
        System.arraycopy(state, 0, garbled, 0, random.nextBoolean() ? 0 : random.nextInt(SECTOR_BYTES));
        return garbled;
    }

    private void change(int index, byte[] next, boolean write) {
        while (sectors.size() <= index) {
            sectors.add(ZEROES);
        }
        Change change = abandoned.containsKey(index) ? abandoned.remove(index) : unsynced.get(index);
        if (change == null) {
            change = new Change(List.of(sectors.get(index)), false);
        }
        unsynced.put(index, change.then(next, write));
        sectors.set(index, next);
    }

    private byte[] sector(int index) {
        return index < sectors.size() ? sectors.get(index) : ZEROES;
    }

    private static int indexOf(long position) {
        return (int) (position / SECTOR_BYTES);
    }
}
