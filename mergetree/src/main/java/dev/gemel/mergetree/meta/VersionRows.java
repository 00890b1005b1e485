package dev.gemel.mergetree.meta;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gemel.mergetree.Version;
import dev.gemel.mergetree.entry.Epochs;
import dev.gemel.mergetree.entry.Epochs.Undone;
import dev.gemel.mergetree.meta.MetaTree.Row;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.Bytes;
import dev.gemel.pager.txn.Transaction;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The versions and undone epochs in the meta-tree. No change here touches any tree's data. */
public final class VersionRows {
    private static final byte VERSION = 'V';
    private static final byte UNDONE = 'U';

    private final MetaTree meta;
    private final Transaction pages;

    // As of cachedStamp. The serial numbers are those of the versions' rows.
    private Epochs cached = Epochs.NONE;
    private long[] serials = new long[0];
    private long cachedStamp;

    public VersionRows(MetaTree meta) {
        this.meta = meta;
        this.pages = meta.pages;
    }

    public Epochs epochs() {
        long stamp = pages.word(MetaTree.VERSIONS_STAMP_WORD);
        if (stamp != cachedStamp) {
            load();
            cachedStamp = stamp;
        }
        return cached;
    }

    private void load() {
        List<Row> rows = meta.scan(new byte[] {VERSION});
        List<Version> versions = new ArrayList<>();
        long[] numbers = new long[rows.size()];
        for (Row row : rows) {
            ByteBuffer in = row.value();
            meta.require(row.key().length == 9 && in.remaining() >= 16);
            numbers[versions.size()] = Bytes.getLong(row.key(), 1);
            byte[] name = new byte[in.remaining() - 16];
            in.get(16, name);
            versions.add(new Version(new String(name, UTF_8), in.getLong(), in.getLong()));
        }
        List<Undone> undone = new ArrayList<>();
        for (Row row : meta.scan(new byte[] {UNDONE})) {
            meta.require(row.key().length == 9 && row.value().remaining() == 16);
            undone.add(new Undone(
                    Bytes.getLong(row.key(), 1),
                    row.value().getLong(),
                    row.value().getLong()));
        }
        cached = new Epochs(versions, undone, pages.word(MetaTree.FORGOTTEN_WORD));
        serials = numbers;
    }

    public long currentEpoch() {
        return pages.word(MetaTree.EPOCH_WORD) + 1;
    }

    public int keep() {
        return (int) pages.word(MetaTree.KEEP_WORD);
    }

    public void setKeep(int count) {
        pages.setWord(MetaTree.KEEP_WORD, count);
        dropSurplus();
    }

    public Version find(String name) {
        return epochs().versions.get(require(name));
    }

    /** The version shares the current epoch until {@link #closeEpoch}, so it takes in the rest of its transaction. */
    public void create(String name) {
        if (indexOf(name) >= 0) {
            throw new StorageException(StorageException.Kind.MISUSE, "version " + name + " already exists");
        }
        long serial = serials.length == 0 ? 1 : serials[serials.length - 1] + 1;
        put(serial, new Version(name, currentEpoch(), System.currentTimeMillis()));
        dropSurplus();
    }

    /** Called at each commit. */
    public void closeEpoch() {
        List<Version> versions = epochs().versions;
        if (!versions.isEmpty() && versions.get(versions.size() - 1).epoch() == currentEpoch()) {
            pages.setWord(MetaTree.EPOCH_WORD, currentEpoch());
        }
    }

    public void drop(String name) {
        int index = require(name);
        forget(index, index + 1);
    }

    public void restore(String name) {
        int index = require(name);
        Epochs before = epochs();
        long first = before.versions.get(index).epoch() + 1;
        long last = currentEpoch();
        forget(index + 1, before.versions.size());
        if (first <= last) {
            for (Undone range : before.undone) {
                if (range.first() >= first) {
                    remove(range);
                }
            }
            put(new Undone(first, last, before.forgotten + 1));
            pages.setWord(MetaTree.EPOCH_WORD, last);
        }
    }

    /** Forgets that some epochs were undone. No entry or declaration may have one of them. */
    public void remove(Undone range) {
        meta.delete(MetaTree.key(UNDONE, range.first()));
        changed();
    }

    /** Makes a new database's versions the same as those of another. */
    public void copyFrom(VersionRows other) {
        Epochs epochs = other.epochs();
        for (int i = 0; i < other.serials.length; i++) {
            put(other.serials[i], epochs.versions.get(i));
        }
        for (Undone range : epochs.undone) {
            put(range);
        }
        for (int word :
                new int[] {MetaTree.LAST_TREE_WORD, MetaTree.EPOCH_WORD, MetaTree.KEEP_WORD, MetaTree.FORGOTTEN_WORD}) {
            pages.setWord(word, other.pages.word(word));
        }
        changed();
    }

    private void put(long serial, Version version) {
        byte[] name = version.name().getBytes(UTF_8);
        ByteBuffer out = ByteBuffer.allocate(16 + name.length);
        out.putLong(version.epoch()).putLong(version.createdUnixMillis()).put(name);
        meta.put(MetaTree.key(VERSION, serial), out.array());
        changed();
    }

    private void put(Undone range) {
        ByteBuffer out = ByteBuffer.allocate(16).putLong(range.last()).putLong(range.serial());
        meta.put(MetaTree.key(UNDONE, range.first()), out.array());
        changed();
    }

    private void dropSurplus() {
        int surplus = epochs().versions.size() - keep();
        if (keep() > 0 && surplus > 0) {
            forget(0, surplus);
        }
    }

    private void forget(int from, int to) {
        for (int i = from; i < to; i++) {
            meta.delete(MetaTree.key(VERSION, serials[i]));
        }
        pages.setWord(MetaTree.FORGOTTEN_WORD, cached.forgotten + 1);
        changed();
    }

    private void changed() {
        pages.setWord(MetaTree.VERSIONS_STAMP_WORD, MetaTree.newStamp());
    }

    private int require(String name) {
        int index = indexOf(name);
        if (index < 0) {
            throw new StorageException(StorageException.Kind.MISUSE, "no such version: " + name);
        }
        return index;
    }

    private int indexOf(String name) {
        List<Version> versions = epochs().versions;
        int index = versions.size() - 1;
        while (index >= 0 && !versions.get(index).name().equals(name)) {
            index--;
        }
        return index;
    }
}
