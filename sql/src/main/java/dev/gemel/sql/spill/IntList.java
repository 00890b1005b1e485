package dev.gemel.sql.spill;

import dev.gemel.pager.io.Bytes;
import dev.gemel.pager.io.DataFile;
import dev.gemel.sql.value.BufferMeter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Integers, numbered from 0, in pages. Pages that find no room in memory take turns in a few slots, over a file. */
public final class IntList implements Holder {
    private static final int PAGE_BITS = 10;
    private static final int PAGE_BYTES = 4 << PAGE_BITS;
    private static final int SLOTS = 8;

    private final SpillSpace space;
    private final Allowance allowance;
    private final List<byte[]> resident = new ArrayList<>();

    // The pages after the resident ones.
    private @Nullable DataFile file;
    private byte[][] slots = {};
    private final int[] slotPages = new int[SLOTS];
    private int nextSlot;

    public IntList(SpillSpace space) {
        this.space = space;
        this.allowance = new Allowance(space, this);
    }

    /** The index must have been set. */
    public int get(int index) {
        return Bytes.getInt(page(index >>> PAGE_BITS), (4 * index) & (PAGE_BYTES - 1));
    }

    /** All indexes below it must have been set. */
    public void set(int index, int value) {
        Bytes.putInt(page(index >>> PAGE_BITS), (4 * index) & (PAGE_BYTES - 1), value);
    }

    private byte[] page(int number) {
        if (number == resident.size() && file == null && allowance.covers((number + 1L) * PAGE_BYTES)) {
            resident.add(new byte[PAGE_BYTES]);
            BufferMeter.add(PAGE_BYTES);
        }
        return number < resident.size() ? resident.get(number) : swappedIn(number - resident.size());
    }

    private byte[] swappedIn(int number) {
        if (file == null) {
            file = space.temporaryFile();
            slots = new byte[SLOTS][PAGE_BYTES];
            Arrays.fill(slotPages, -1);
        }
        for (int slot = 0; slot < SLOTS; slot++) {
            if (slotPages[slot] == number) {
                return slots[slot];
            }
        }
        int slot = nextSlot++ & (SLOTS - 1);
        if (slotPages[slot] >= 0) {
            file.write((long) slotPages[slot] * PAGE_BYTES, slots[slot], 0, PAGE_BYTES);
        }
        slotPages[slot] = number;
        file.read((long) number * PAGE_BYTES, slots[slot], 0, PAGE_BYTES);
        return slots[slot];
    }

    @Override
    public void clear() {
        if (resident.size() > 1) {
            resident.subList(1, resident.size()).clear();
        }
        allowance.release();
        DataFile open = file;
        if (open != null) {
            file = null;
            slots = new byte[0][];
            open.close();
        }
    }
}
