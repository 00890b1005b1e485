package dev.gemel.fulltext.index;

/** Compares an index with the rows that it should hold, by sums of hashes that do not depend on the order. */
public final class IndexCheck {
    private static final long ODD = 0x9E3779B97F4A7C15L;

    private final IndexTrees trees;
    private final IndexReader reader;
    private long sum;
    private long rows;
    private long tokens;
    private boolean sizesAgree = true;

    public IndexCheck(IndexTrees trees) {
        this.trees = trees;
        reader = new IndexReader(trees);
        reader.refresh();
    }

    public void expect(long rowid, LogEntry entry) {
        sizesAgree &= reader.sizes().seek(rowid);
        byte[] bytes = entry.tokens.array;
        int at = 0;
        for (int column = 0; column < entry.sizes.length; column++) {
            sizesAgree &= reader.sizes().of(column) == entry.sizes[column];
            for (int position = 0; position < entry.sizes[column]; position++) {
                int end = Terms.terminator(bytes, at);
                long place = Places.place(column, position);
                sum += mix(hash(Terms.TOKEN, bytes, at, end), rowid, place);
                for (int characters : trees.prefixes()) {
                    int cut = Terms.afterCharacters(bytes, at, characters);
                    sum += cut < 0 ? 0 : mix(hash(Terms.PREFIX, bytes, at, cut), rowid, place);
                }
                at = end + 1;
            }
        }
        rows++;
        tokens += entry.length();
    }

    /** Reads the whole index, and returns whether it holds what was expected and no more. Damage is thrown. */
    public boolean agrees() {
        long found = 0;
        Places places = new Places();
        for (byte kind : new byte[] {Terms.TOKEN, Terms.PREFIX}) {
            for (TermScan scan = new TermScan(reader, new byte[] {kind, 0}); scan.next(); ) {
                long hash = hash(kind, scan.term(), 1, scan.term().length - 1);
                Occurrences each = scan.occurrences();
                for (boolean more = each.seek(Long.MIN_VALUE); more; more = each.next()) {
                    places.truncate(0);
                    each.readPlaces(places);
                    for (int i = 0; i < places.size(); i++) {
                        found += mix(hash, each.key(), places.get(i));
                    }
                }
            }
        }
        return sizesAgree
                && found == sum
                && rows == reader.rows()
                && tokens == reader.tokens()
                && rows == trees.sizes().count();
    }

    private static long hash(byte kind, byte[] bytes, int from, int to) {
        long hash = kind;
        for (int i = from; i < to; i++) {
            hash = (hash + bytes[i]) * ODD;
        }
        return hash;
    }

    private static long mix(long term, long rowid, long place) {
        long hash = (term ^ term >>> 31) * ODD + rowid;
        hash = (hash ^ hash >>> 31) * ODD + place;
        hash = (hash ^ hash >>> 31) * ODD;
        return hash ^ hash >>> 31;
    }
}
