package dev.gemel.mergetree.entry;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.Bytes;
import dev.gemel.pager.io.DataFile;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reverses the order of one key's entries, which are stored newest first while operands apply oldest first. A key can have
 * any number of versions and operands, so all but the top of the stack goes to a temporary file, in layers.
 */
public final class EntryStack {
    private static final int MAX_HELD_BYTES = 1 << 20;
    private static final int ITEM_OVERHEAD_BYTES = 64;

    /** An item in the file is its kind, its epoch, its value's length and its value. */
    private static final int HEADER_BYTES = 1 + 8 + 4;

    public record Item(int kind, long epoch, byte[] value) {}

    /** Items that were written together. */
    private record Layer(long position, int length, int checksum) {}

    private final Supplier<DataFile> temporaryFiles;
    private final List<Item> held = new ArrayList<>();
    private final List<Layer> layers = new ArrayList<>();
    private long heldBytes;
    private long size;
    private long valueBytes;
    private @Nullable DataFile file;

    public EntryStack(Supplier<DataFile> temporaryFiles) {
        this.temporaryFiles = temporaryFiles;
    }

    public long size() {
        return size;
    }

    /** The size of all values together. */
    public long valueBytes() {
        return valueBytes;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    /** The value is kept, not copied. */
    public void push(Item item) {
        if (heldBytes > MAX_HELD_BYTES) {
            writeLayer();
        }
        hold(item);
        size++;
        valueBytes += item.value.length;
    }

    public Item peek() {
        if (held.isEmpty()) {
            readLayer();
        }
        return held.get(held.size() - 1);
    }

    public Item pop() {
        Item item = peek();
        held.remove(held.size() - 1);
        heldBytes -= ITEM_OVERHEAD_BYTES + (long) item.value.length;
        valueBytes -= item.value.length;
        if (--size == 0) {
            clear();
        }
        return item;
    }

    /** Empties the stack and closes its file. A user that may throw must call this. */
    public void clear() {
        held.clear();
        layers.clear();
        heldBytes = 0;
        size = 0;
        valueBytes = 0;
        DataFile open = file;
        if (open != null) {
            file = null;
            open.close();
        }
    }

    private void hold(Item item) {
        held.add(item);
        heldBytes += ITEM_OVERHEAD_BYTES + (long) item.value.length;
    }

    private void writeLayer() {
        if (file == null) {
            file = temporaryFiles.get();
        }
        ByteBuffer out = ByteBuffer.allocate(
                Math.toIntExact(heldBytes - (long) held.size() * (ITEM_OVERHEAD_BYTES - HEADER_BYTES)));
        for (Item item : held) {
            out.put((byte) item.kind)
                    .putLong(item.epoch)
                    .putInt(item.value.length)
                    .put(item.value);
        }
        Layer below = layers.isEmpty() ? null : layers.get(layers.size() - 1);
        long position = below == null ? 0 : below.position + below.length;
        file.write(position, out.array(), 0, out.capacity());
        layers.add(new Layer(position, out.capacity(), Bytes.crc32c(out.array(), 0, out.capacity())));
        held.clear();
        heldBytes = 0;
    }

    private void readLayer() {
        DataFile open = Objects.requireNonNull(file);
        Layer layer = layers.remove(layers.size() - 1);
        ByteBuffer in = ByteBuffer.allocate(layer.length);
        if (open.read(layer.position, in.array(), 0, layer.length) < layer.length
                || Bytes.crc32c(in.array(), 0, layer.length) != layer.checksum) {
            throw StorageException.corrupt(open.name(), "a temporary file does not hold what was written to it");
        }
        while (in.hasRemaining()) {
            Item item = new Item(in.get(), in.getLong(), new byte[in.getInt()]);
            in.get(item.value);
            hold(item);
        }
    }
}
