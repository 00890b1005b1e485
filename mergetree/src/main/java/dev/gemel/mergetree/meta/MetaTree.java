package dev.gemel.mergetree.meta;

import dev.gemel.btree.BTree;
import dev.gemel.btree.BTreeCursor;
import dev.gemel.mergetree.auto.Choice;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.Bytes;
import dev.gemel.pager.jit.CompiledAlone;
import dev.gemel.pager.page.Extent;
import dev.gemel.pager.txn.Transaction;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The rows of the meta-tree, as one transaction sees them. */
public final class MetaTree {
    /** Trees up to this id exist in every database. */
    public static final long PROPERTY_TREE = 2;

    static final int ROOT_WORD = 0;
    static final int STAMP_WORD = 1;
    static final int LAST_TREE_WORD = 2;
    static final int VERSIONS_STAMP_WORD = 3;
    static final int EPOCH_WORD = 4;
    static final int KEEP_WORD = 5;
    static final int FORGOTTEN_WORD = 6;

    private static final byte CHOICE = 'C';
    private static final byte RESERVATION = 'R';
    static final byte SEGMENT = 'S';
    private static final byte TREE = 'T';

    record Row(byte[] key, ByteBuffer value) {}

    final Transaction pages;
    private @Nullable BTree tree;

    // A cursor for lookups, and the tree that it is on.
    private @Nullable BTreeCursor finder;
    private @Nullable BTree found;

    public MetaTree(Transaction pages) {
        this.pages = pages;
    }

    /** A number that no other state, even one that was rolled back, is going to have. */
    public static long newStamp() {
        return ThreadLocalRandom.current().nextLong() | 1;
    }

    public long stamp() {
        return pages.word(STAMP_WORD);
    }

    public long lastTreeId() {
        return Math.max(PROPERTY_TREE, pages.word(LAST_TREE_WORD));
    }

    public long newTreeId() {
        long id = lastTreeId() + 1;
        pages.setWord(LAST_TREE_WORD, id);
        return id;
    }

    /** Every tree with a record, also those that only a version can see. */
    public List<Long> treeIds() {
        List<Long> ids = new ArrayList<>(List.of(1L, PROPERTY_TREE));
        for (Row row : scan(new byte[] {TREE})) {
            require(row.key.length == 9);
            long id = Bytes.getLong(row.key, 1);
            if (id > PROPERTY_TREE) {
                ids.add(id);
            }
        }
        return ids;
    }

    public @Nullable TreeRecord record(long id) {
        ByteBuffer value = get(key(TREE, id));
        if (value == null) {
            return id >= 1 && id <= PROPERTY_TREE ? TreeRecord.builtIn() : null;
        }
        TreeRecord record = TreeRecord.decode(value);
        require(record != null);
        return record;
    }

    public void putRecord(long id, TreeRecord record) {
        put(key(TREE, id), record.encode());
    }

    public void deleteRecord(long id) {
        delete(key(TREE, id));
    }

    public Choice choice(long id) {
        ByteBuffer value = get(key(CHOICE, id));
        if (value == null) {
            return Choice.UNTRIED;
        }
        require(value.remaining() == 1 && (value.get(0) & 0xFF) < Choice.values().length);
        return Choice.values()[value.get(0)];
    }

    public void putChoice(long id, Choice choice) {
        if (choice == Choice.UNTRIED) {
            delete(key(CHOICE, id));
        } else {
            put(key(CHOICE, id), new byte[] {(byte) choice.ordinal()});
        }
    }

    public List<Extent> reservations() {
        List<Extent> extents = new ArrayList<>();
        for (Row row : scan(new byte[] {RESERVATION})) {
            require(row.key.length == 5 && row.value.remaining() == 4);
            extents.add(new Extent(Bytes.getInt(row.key, 1), row.value.getInt()));
        }
        return extents;
    }

    /** Takes pages for a job. Should the job die, whoever runs the next one finds them here and frees them. */
    public Extent reserve(int pageCount) {
        Extent extent = pages.allocateExtent(pageCount);
        put(reservationKey(extent), ByteBuffer.allocate(4).putInt(pageCount).array());
        return extent;
    }

    /** Ends a reservation, and frees all but its first {@code usedPages}. */
    public void endReservation(Extent extent, int usedPages) {
        delete(reservationKey(extent));
        pages.shrinkExtent(extent, usedPages);
    }

    private static byte[] reservationKey(Extent extent) {
        return ByteBuffer.allocate(5)
                .put(RESERVATION)
                .putInt(extent.firstPage())
                .array();
    }

    /** The b-tree itself, or null while it has never been written. */
    public @Nullable BTree btree() {
        int root = (int) pages.word(ROOT_WORD);
        if (root == 0) {
            tree = null;
        } else if (tree == null || tree.root() != root) {
            tree = new BTree(pages, root);
        }
        return tree;
    }

    /** Writes the rows again on the lowest free pages. */
    public void rebuild() {
        List<Row> rows = scan(new byte[0]);
        BTree old = btree();
        if (old != null) {
            old.drop();
            tree = null;
            pages.setWord(ROOT_WORD, 0);
        }
        for (Row row : rows) {
            byte[] value = new byte[row.value.remaining()];
            row.value.get(value);
            put(row.key, value);
        }
    }

    static byte[] key(byte letter, long number) {
        byte[] key = new byte[9];
        key[0] = letter;
        Bytes.putLong(key, 1, number);
        return key;
    }

    @CompiledAlone
    List<Row> scan(byte[] prefix) {
        List<Row> rows = new ArrayList<>();
        BTree btree = btree();
        if (btree == null) {
            return rows;
        }
        BTreeCursor cursor = btree.cursor();
        for (boolean more = cursor.seekCeiling(prefix, 0, prefix.length); more; more = cursor.next()) {
            byte[] key =
                    Arrays.copyOfRange(cursor.keyArray(), cursor.keyOffset(), cursor.keyOffset() + cursor.keyLength());
            if (!Arrays.equals(key, 0, Math.min(key.length, prefix.length), prefix, 0, prefix.length)) {
                break;
            }
            byte[] value = new byte[cursor.valueLength()];
            cursor.readValue(0, value, 0, value.length);
            rows.add(new Row(key, ByteBuffer.wrap(value)));
        }
        cursor.reset();
        btree.detachCursors();
        return rows;
    }

    @CompiledAlone
    private @Nullable ByteBuffer get(byte[] key) {
        BTree btree = btree();
        if (btree == null) {
            return null;
        } else if (finder == null || btree != found) {
            finder = btree.cursor();
            found = btree;
        }
        byte[] value = finder.seek(key, 0, key.length) ? new byte[finder.valueLength()] : null;
        if (value != null) {
            finder.readValue(0, value, 0, value.length);
        }
        finder.reset();
        btree.detachCursors();
        return value == null ? null : ByteBuffer.wrap(value);
    }

    /** The trees that have segments, found without a look at the others. */
    public List<Long> treesWithSegments() {
        List<Long> ids = new ArrayList<>();
        BTree btree = btree();
        if (btree != null) {
            BTreeCursor cursor = btree.cursor();
            for (byte[] from = key(SEGMENT, 0);
                    cursor.seekCeiling(from, 0, from.length) && cursor.keyArray()[cursor.keyOffset()] == SEGMENT; ) {
                require(cursor.keyLength() > from.length);
                long id = Bytes.getLong(cursor.keyArray(), cursor.keyOffset() + 1);
                require(id > 0 && id <= lastTreeId());
                ids.add(id);
                from = key(SEGMENT, id + 1);
            }
            cursor.reset();
            btree.detachCursors();
        }
        return ids;
    }

    void put(byte[] key, byte[] value) {
        writable().put(key, 0, key.length, value, 0, value.length);
    }

    void delete(byte[] key) {
        writable().delete(key, 0, key.length);
    }

    private BTree writable() {
        pages.setWord(STAMP_WORD, newStamp());
        BTree btree = btree();
        if (btree == null) {
            btree = new BTree(pages, BTree.create(pages));
            pages.setWord(ROOT_WORD, btree.root());
            tree = btree;
        }
        return btree;
    }

    void require(boolean wellFormed) {
        if (!wellFormed) {
            throw malformed();
        }
    }

    StorageException malformed() {
        return pages.corrupt("a row of its meta-tree is malformed");
    }
}
