package dev.gemel.fulltext.index;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Tree;
import dev.gemel.sql.Limits;
import dev.gemel.sql.value.KeyReader;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The entries of a log, inverted. It only grows, so transactions with different snapshots share one, and each looks at
 * as many entries as its own log has. The sums of the nonces prove that those are the same entries.
 */
final class RecentTerms {
    /** The postings of a term are kept if it has at least this many, for at most so many terms. */
    private static final int MIN_KEPT_POSTINGS = 128;

    private static final int MAX_KEPT_TERMS = 32;
    private static final int DELETED = -1;

    private final int columns;
    private final int columnBits;
    private final int[] prefixes;

    /** Guards all the rest. It is no monitor, since the log is read under it. */
    private final ReentrantLock lock = new ReentrantLock();

    private final TermTable terms = new TermTable();

    // By entry. The sums are of the nonces up to and with each.
    private long[] rowids = new long[16];
    private long[] sums = new long[16];
    private byte[] lengthClasses = new byte[16];
    private int entries;
    private byte[] lastKey = IndexState.KEY;
    private long leastRowid = Long.MAX_VALUE;

    /** For each run, which is a column of an entry, three numbers: the entry, the column and its first token. */
    private int[] runs = new int[48];

    private int runsLength;

    /** By token, where its run is. */
    private int[] runOf = new int[256];

    private int tokens;

    /** A token has a link for itself and one for each prefix. Each leads to the next of the same term, or is 0. */
    private int[] links;

    /** For each term, its first link and its last. */
    private int[] ends = new int[128];

    /** Whether adding an entry was cut short. The entries before it are sound. */
    private boolean torn;

    private final Map<Integer, Postings> kept = new HashMap<>();
    private int keptFor;

    RecentTerms(IndexTrees trees) {
        columns = trees.columns();
        columnBits = trees.columnBits();
        prefixes = trees.prefixes();
        links = new int[runOf.length * (1 + prefixes.length)];
    }

    long sizeBytes() {
        lock.lock();
        try {
            return terms.sizeBytes()
                    + (17L + 20 * MAX_KEPT_TERMS) * entries
                    + 4L * (runs.length + runOf.length + links.length + ends.length);
        } finally {
            lock.unlock();
        }
    }

    long leastRowid() {
        lock.lock();
        try {
            return leastRowid;
        } finally {
            lock.unlock();
        }
    }

    /** Reads what it lacks of a log, and returns whether its first entries are then that log's. */
    boolean catchUp(Tree log, IndexState state) {
        lock.lock();
        try {
            long wanted = state.fields[IndexState.ENTRIES];
            if (entries < wanted && !torn) {
                Cursor cursor = log.peekingCursor();
                KeyReader key = new KeyReader();
                Bytes value = new Bytes();
                for (boolean more = cursor.seekHigher(lastKey, 0, lastKey.length); more; more = cursor.next()) {
                    torn = true;
                    lastKey = cursor.key();
                    key.reset(lastKey, 0, lastKey.length);
                    key.skip(false);
                    value.load(cursor);
                    add(key.readInteger(), value);
                    torn = false;
                }
                cursor.reset();
            }
            return wanted == 0 || (entries >= wanted && sums[(int) wanted - 1] == state.fields[IndexState.NONCES]);
        } finally {
            lock.unlock();
        }
    }

    private void add(long nonce, Bytes value) {
        boolean inserted = value.readVarint() != 0;
        long rowid = value.readVarint();
        int at = value.skipVarints(value.position, columns);
        int first = tokens;
        for (int column = 0; column < columns; column++) {
            int size = (int) value.readVarint();
            if (size > 0) {
                startRun(column, size);
            }
            for (int i = 0; i < size; i++) {
                at = addToken(value.array, at);
            }
        }
        if (entries == rowids.length) {
            rowids = Arrays.copyOf(rowids, 2 * entries);
            sums = Arrays.copyOf(sums, 2 * entries);
            lengthClasses = Arrays.copyOf(lengthClasses, 2 * entries);
        }
        rowids[entries] = rowid;
        sums[entries] = nonce + (entries == 0 ? 0 : sums[entries - 1]);
        lengthClasses[entries++] = (byte) (inserted ? Postings.lengthClass(tokens - first) : DELETED);
        leastRowid = Math.min(leastRowid, rowid);
    }

    private void startRun(int column, int size) {
        runs = runsLength == runs.length ? Arrays.copyOf(runs, 2 * runsLength) : runs;
        if (tokens + size > runOf.length) {
            runOf = Arrays.copyOf(runOf, Math.max(tokens + size, tokens + tokens / 2));
            links = Arrays.copyOf(links, Limits.valueBytes(4L * runOf.length * (1 + prefixes.length)) / 4);
        }
        Arrays.fill(runOf, tokens, tokens + size, runsLength);
        runs[runsLength++] = entries;
        runs[runsLength++] = column;
        runs[runsLength++] = tokens;
    }

    /** Returns where the next token starts. */
    private int addToken(byte[] bytes, int from) {
        int end = Terms.terminator(bytes, from);
        int link = tokens++ * (1 + prefixes.length);
        chain(link, Terms.TOKEN, bytes, from, end);
        for (int characters : prefixes) {
            int cut = Terms.afterCharacters(bytes, from, characters);
            link++;
            if (cut >= 0) {
                chain(link, Terms.PREFIX, bytes, from, cut);
            }
        }
        return end + 1;
    }

    private void chain(int link, byte kind, byte[] bytes, int from, int to) {
        int known = terms.size();
        ends = 2 * known == ends.length ? Arrays.copyOf(ends, 4 * known) : ends;
        int term = terms.find(kind, bytes, from, to, true);
        if (term == known) {
            ends[2 * term] = link;
        } else {
            links[ends[2 * term + 1]] = link;
        }
        ends[2 * term + 1] = link;
    }

    int termCount() {
        lock.lock();
        try {
            return terms.size();
        } finally {
            lock.unlock();
        }
    }

    /** Sets {@code into} to the changes that the first entries make to the term with this number, and returns the term. */
    byte[] changes(int term, int visible, Postings into) {
        lock.lock();
        try {
            into.clear();
            int link = ends[2 * term];
            int previous = -1;
            do {
                int token = prefixes.length == 0 ? link : link / (1 + prefixes.length);
                int run = runOf[token];
                int entry = runs[run];
                if (entry >= visible) {
                    break;
                } else if (entry != previous) {
                    into.begin(rowids[entry], lengthClasses[entry]);
                    previous = entry;
                }
                if (lengthClasses[entry] != DELETED) {
                    into.addPlace(runs[run + 1], token - runs[run + 2]);
                }
                link = links[link];
            } while (link != 0);
            if (into.size > 1) {
                into.settle();
            }
            return terms.term(term);
        } finally {
            lock.unlock();
        }
    }

    /** The changes that the first entries make to a term. The list must not be changed. */
    Postings changes(byte[] term, int visible) {
        lock.lock();
        try {
            int number = terms.find(term[0], term, 1, term.length - 1, false);
            if (keptFor != visible) {
                kept.clear();
                keptFor = visible;
            }
            Postings changes = kept.get(number);
            if (changes == null) {
                changes = new Postings(columnBits);
                if (number >= 0) {
                    changes(number, visible, changes);
                }
                if (changes.size >= MIN_KEPT_POSTINGS) {
                    if (kept.size() == MAX_KEPT_TERMS) {
                        kept.clear();
                    }
                    kept.put(number, changes);
                }
            }
            return changes;
        } finally {
            lock.unlock();
        }
    }

    /** See {@link TermTable#from}. Some of them may be only in later entries. */
    List<byte[]> termsFrom(byte[] low, int shared) {
        lock.lock();
        try {
            return terms.from(low, shared);
        } finally {
            lock.unlock();
        }
    }
}
