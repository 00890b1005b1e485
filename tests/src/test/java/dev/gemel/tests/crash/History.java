package dev.gemel.tests.crash;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Store;
import dev.gemel.mergetree.StoreOptions;
import dev.gemel.mergetree.Transaction;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.auto.Adaptive;
import dev.gemel.mergetree.auto.Choice;
import dev.gemel.pager.StorageException;
import dev.gemel.pager.Synchronous;
import dev.gemel.pager.io.FileSystem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;

/**
 * A seeded life of a tiny database: commits in both write modes, background work, readers that hold the log back, and
 * closing. It has two writing processes and a read-only one, all on the calling thread.
 */
final class History implements AutoCloseable {
    static final String NAME = "crash.db";
    static final int PAGE_BYTES = 1024;

    private record Reader(Store store, Content content) {}

    final Ledger ledger;

    /** The log states and the kinds of work that were seen. */
    final Set<String> reached = new TreeSet<>();

    private final Random random;
    private final List<FileSystem> processes;
    private final Store[] writers = new Store[2];
    private final Deque<Reader> readers = new ArrayDeque<>();

    History(SimulatedDisk disk, Ledger ledger, long seed) {
        this.ledger = ledger;
        this.random = new Random(seed);
        this.processes = List.of(disk.newProcess(), disk.newProcess(), disk.newProcess());
    }

    static StoreOptions options(FileSystem files) {
        return new StoreOptions()
                .files(files)
                .geometry(PAGE_BYTES, 4)
                .checkpointFrames(16)
                .memtableBytes(2048)
                .mergeThreads(1)
                .background(false)
                .busyTimeoutMillis(0)
                .upsertOperator(Edits.APPEND);
    }

    void run(int steps) {
        for (int i = 0; i < steps; i++) {
            step();
        }
    }

    void step() {
        int choice = random.nextInt(100);
        if (choice < 45) {
            commit(random.nextInt(3) == 0 ? Synchronous.NORMAL : Synchronous.FULL);
        } else if (choice < 48) {
            rollBack();

        } else if (choice < 50) {
            relay();
        } else if (choice < 63) {
            anyWriter().step(random.nextBoolean());
        } else if (choice < 77) {
            anyWriter().checkpoint();
        } else if (choice < 79) {
            fold();
        } else if (choice < 86 && readers.size() < 2) {
            beginReader();
        } else if (choice < 96 && !readers.isEmpty()) {
            endReader();
        } else if (choice == 96) {
            anyWriter().vacuum();
        } else if (choice > 96) {
            anyWriter();
            close();
        }
    }

    void commit(Synchronous synchronous) {
        Store store = anyWriter();
        store.setSynchronous(synchronous);
        try (Transaction tx = store.begin()) {
            if (random.nextInt(6) == 0) {
                tx.beginConcurrent();
            } else {
                tx.beginWrite(true);
            }
            Content content = edit(store);
            ledger.willCommit(content);
            tx.commit();
            ledger.acknowledge(content.number(), synchronous == Synchronous.FULL);
            noteProgress(store);
        }
    }

    private void rollBack() {
        Store store = anyWriter();
        try (Transaction tx = store.begin()) {
            tx.beginWrite(true);
            edit(store);
            tx.rollback();
        }
    }

    /** Readers that overlap let the log wrap, and then keep it from reusing what lies ahead. */
    private void relay() {
        for (int round = 0; round < 4; round++) {
            commit(Synchronous.NORMAL);
            beginReader();
            while (readers.size() > 2) {
                endReader();
            }
            anyWriter().checkpoint();
        }
    }

    /** Reads are what turns a tree back to its b-tree. */
    private void read() {
        try (Transaction tx = anyWriter().begin()) {
            for (Tree tree : tx.trees()) {
                Cursor cursor = tree.cursor();
                for (int i = 0; i < 100; i++) {
                    cursor.first();
                }
            }
        }
    }

    private Content edit(Store store) {
        Content content = ledger.current(store.transaction().property(0)).next(ledger.nextNumber());
        new Edits(store, new Random(random.nextLong()), content).apply();
        return content;
    }

    private void fold() {
        Store store = anyWriter();
        try (Transaction tx = store.begin()) {
            tx.beginWrite(true);
            Tree tree = tx.trees().get(random.nextInt(tx.trees().size()));
            boolean hadSegments = tree.status().segments() > 0;
            tree.fold();
            tx.commit();
            note("fold", hadSegments && tree.status().segments() == 0);
        }
    }

    private void noteProgress(Store store) {
        reached.add("log state " + store.logStatus().state());
        for (Tree tree : store.transaction().trees()) {
            note("flush", tree.status().flushedBytes() > 0);
            note("merge", tree.status().mergedBytes() > 0);
            note("turned blind", ((Adaptive) tree).choice() == Choice.SCATTERED_WRITES);
            note("turned back", ((Adaptive) tree).choice() == Choice.FREQUENT_READS);
        }
    }

    private void note(String what, boolean happened) {
        if (happened) {
            reached.add(what);
        }
    }

    private void beginReader() {
        read();
        int process = random.nextInt(processes.size());
        Store store = Store.open(NAME, options(processes.get(process)).readOnly(process == writers.length));
        try {
            readers.add(new Reader(store, ledger.current(store.begin().property(0))));
        } catch (StorageException e) {
            store.close();
            throw e;
        }
    }

    private void endReader() {
        Reader reader = readers.remove();
        try (Store store = reader.store) {
            Content.requireEqual("a reader", reader.content.trees(), Content.readTrees(store.transaction()));
        }
    }

    /** Mostly the first process, so that it often finishes the background work that it began. */
    private Store anyWriter() {
        int process = random.nextInt(5) == 0 ? 1 : 0;
        if (writers[process] == null) {
            writers[process] = Store.open(NAME, options(processes.get(process)));
            writers[process].setCacheBytes(random.nextBoolean() ? 0 : 200 * PAGE_BYTES);
        }
        return writers[process];
    }

    /** Closes every connection, even if one fails. Later steps open new ones. */
    @Override
    public void close() {
        List<Store> open = new ArrayList<>();
        while (!readers.isEmpty()) {
            open.add(readers.remove().store);
        }
        for (int i = 0; i < writers.length; i++) {
            if (writers[i] != null) {
                open.add(writers[i]);
                writers[i] = null;
            }
        }
        StorageException failure = null;
        for (Store store : open) {
            try {
                store.close();
            } catch (StorageException e) {
                failure = e;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }
}
