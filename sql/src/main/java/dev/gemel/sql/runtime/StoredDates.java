package dev.gemel.sql.runtime;

import dev.gemel.mergetree.Compression;
import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.Transaction;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.WriteMode;
import dev.gemel.sql.DateSettings;
import dev.gemel.sql.SqlException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * A database's {@link DateSettings}, in its open transaction. The low byte of {@link Header#DATES} is 0 for no class, or
 * its place in {@link #CLASSES} from 1, and bit 8 says that the precision is seconds. A format other than the default is
 * in UTF-8, under the empty key of the tree that {@link Header#DATE_FORMAT_TREE} names. Each format gets a new tree.
 */
public final class StoredDates {
    private static final List<String> CLASSES = List.of("utc_text", "integer", "text", "real");
    private static final int SECONDS = 1 << 8;
    private static final byte[] KEY = {};

    private final Store store;

    // What was read last, and from what.
    private DateSettings known = DateSettings.NONE;
    private long knownBits;
    private long knownTree;
    private long knownStamp;

    public StoredDates(Store store) {
        this.store = store;
    }

    public DateSettings read() {
        Transaction transaction = store.transaction();
        long bits = Header.DATES.read(transaction);
        long tree = Header.DATE_FORMAT_TREE.read(transaction);
        // The id of a tree whose creation was rolled back can come again.
        long stamp = tree == 0 ? 0 : transaction.stamp();
        if (bits != knownBits || tree != knownTree || stamp != knownStamp) {
            known = decode(bits, tree);
            knownBits = bits;
            knownTree = tree;
            knownStamp = stamp;
        }
        return known;
    }

    private DateSettings decode(long bits, long tree) {
        long place = bits & ~SECONDS;
        byte[] format = tree == 0 ? KEY : store.tree(tree).get(KEY);
        if (place < 0 || place > CLASSES.size() || format == null) {
            throw new SqlException(SqlException.Kind.CORRUPT, "the database's date settings are malformed");
        }
        return new DateSettings(
                place == 0 ? null : CLASSES.get((int) place - 1),
                (bits & SECONDS) != 0 ? "seconds" : DateSettings.NONE.precision(),
                tree == 0 ? DateSettings.NONE.format() : new String(format, StandardCharsets.UTF_8));
    }

    public void write(DateSettings dates) {
        Transaction transaction = store.transaction();
        if (!dates.format().equals(read().format())) {
            if (knownTree != 0) {
                store.tree(knownTree).drop();
            }
            long id = 0;
            if (!dates.format().equals(DateSettings.NONE.format())) {
                Tree tree = transaction.createTree(WriteMode.BTREE, Compression.NONE);
                tree.put(KEY, dates.format().getBytes(StandardCharsets.UTF_8), WriteMode.BTREE);
                id = tree.id();
            }
            Header.DATE_FORMAT_TREE.write(transaction, id);
        }
        int place = dates.dateClass() == null ? 0 : CLASSES.indexOf(dates.dateClass()) + 1;
        Header.DATES.write(transaction, place | (dates.precision().equals("seconds") ? SECONDS : 0));
    }
}
