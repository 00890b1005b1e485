package dev.gemel.fulltext.query;

import dev.gemel.fulltext.index.Course;
import dev.gemel.fulltext.index.IndexReader;
import dev.gemel.fulltext.index.Occurrences;
import dev.gemel.fulltext.index.PlaceFilter;
import dev.gemel.sql.spill.SpillSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of an index that match a query. It lasts until its reader's cursors end. */
public final class Matches {
    private final IndexReader reader;
    private final Course course;
    private final SpillSpace space;
    private final List<PhraseCursor> phrases = new ArrayList<>();
    private final List<PhraseCursor> matched = new ArrayList<>();
    private final Node root;
    private long lastKey = Long.MAX_VALUE;

    public Matches(Query query, IndexReader reader, boolean descending, SpillSpace space) {
        this.reader = reader;
        this.space = space;
        course = new Course(descending);
        root = node(query, null);
    }

    private Node node(Query query, @Nullable BitSet columns) {
        if (query instanceof Query.Phrase phrase) {
            return phrase(phrase, columns);
        } else if (query instanceof Query.Near near) {
            PhraseCursor[] cursors = new PhraseCursor[near.phrases().size()];
            Arrays.setAll(cursors, i -> phrase(near.phrases().get(i), columns));
            return new NearCursor(cursors, near.distance());
        } else if (query instanceof Query.Columns filter) {
            BitSet both = (BitSet) filter.columns().clone();
            both.and(columns == null ? both : columns);
            return node(filter.operand(), both);
        } else if (query instanceof Query.And and) {
            return new Node.All(nodes(and.operands(), columns));
        }
        return query instanceof Query.Or or
                ? new Node.Any(nodes(or.operands(), columns))
                : new Node.Except(nodes(((Query.Not) query).operands(), columns));
    }

    private Node[] nodes(List<Query> operands, @Nullable BitSet columns) {
        Node[] nodes = new Node[operands.size()];
        for (int i = 0; i < nodes.length; i++) {
            nodes[i] = node(operands.get(i), columns);
        }
        return nodes;
    }

    private PhraseCursor phrase(Query.Phrase phrase, @Nullable BitSet columns) {
        Occurrences[] words = new Occurrences[phrase.words().size()];
        for (int i = 0; i < words.length; i++) {
            space.step();
            Query.Word word = phrase.words().get(i);
            words[i] = word.prefix() ? reader.prefix(word.term(), course, space) : reader.term(word.term(), course);
        }
        PlaceFilter filter = columns == null && !phrase.initial()
                ? null
                : new PlaceFilter(columns, reader.columns(), phrase.initial());
        PhraseCursor cursor = new PhraseCursor(phrases.size(), words, filter);
        phrases.add(cursor);
        return cursor;
    }

    /** Moves to the first match between two rowids, which are both included. {@link #next} keeps to them too. */
    public boolean first(long low, long high) {
        lastKey = Math.max(course.turn(low), course.turn(high));
        return low <= high && restart(Math.min(course.turn(low), course.turn(high)));
    }

    private boolean restart(long key) {
        course.stopAfter(lastKey);
        root.rewind();
        return root.seek(key);
    }

    public boolean next() {
        return root.next();
    }

    public long rowid() {
        return course.turn(root.key());
    }

    /** The phrases that make the current row match. The list is reused. */
    public List<PhraseCursor> matched() {
        matched.clear();
        root.addPhrases(matched);
        return matched;
    }

    /** How many rows of the whole table have each phrase. It must be on a row, and stays there. */
    public long[] countRows() {
        long key = root.key();
        course.stopAfter(Long.MAX_VALUE);
        long[] counts = new long[phrases.size()];
        for (int i = 0; i < counts.length; i++) {
            counts[i] = phrases.get(i).count();
        }
        restart(key);
        return counts;
    }
}
