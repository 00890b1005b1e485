package dev.gemel.fulltext.rank;

import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the fragment that {@code snippet} shows, by FTS5's rules. It has as many different phrases as can be, and then
 * as many instances. One that starts a sentence is preferred, and otherwise its instances are put in the middle.
 */
public final class Snippet {
    private static final int MAX_TOKENS = 64;

    // What a fragment's score is made of. An instance of a phrase that it has already counts 1.
    private static final int NEW_PHRASE = 1000;
    private static final int STARTS_TEXT = 120;
    private static final int STARTS_SENTENCE = 100;

    private final int tokens;
    private final BitSet seen = new BitSet();
    private @Nullable MarkedText best;
    private int bestScore;
    private int bestStart;
    private int bestSize;

    /** The token after the last instance that {@link #score} has counted. */
    private int scoredEnd;

    public Snippet(long tokens) {
        this.tokens = (int) Math.max(0, Math.min(MAX_TOKENS, tokens));
    }

    /** Whether a column is worth reading and offering: it is the first, or has an instance. */
    public boolean wants(MarkedText column) {
        return best == null || !column.instances.isEmpty();
    }

    /** {@code size} is the number of its tokens in the index. */
    public void offer(MarkedText column, int size) {
        if (best == null) {
            best = column;
            bestSize = size;
        }
        int sentence = 0;
        int looked = 0;
        for (MarkedText.Instance instance : column.instances) {
            int first = instance.first();
            int score = score(column, first);
            consider(
                    column,
                    size,
                    score,
                    Math.max(0, Math.min(first - (tokens - (scoredEnd - first)) / 2, size - tokens)));
            for (; looked < Math.min(first, column.size - 1); looked++) {
                sentence = startsSentence(column, looked + 1) ? looked + 1 : sentence;
            }
            if (column.size > 0 && size > tokens && sentence < first) {
                consider(
                        column,
                        size,
                        score(column, sentence) + (sentence == 0 ? STARTS_TEXT : STARTS_SENTENCE),
                        sentence);
            }
        }
    }

    private void consider(MarkedText column, int size, int score, int start) {
        if (score > bestScore) {
            best = column;
            bestSize = size;
            bestScore = score;
            bestStart = start;
        }
    }

    private int score(MarkedText column, int start) {
        List<MarkedText.Instance> instances = column.instances;
        int at = 0;
        for (int high = instances.size(); at < high; ) {
            int middle = (at + high) >>> 1;
            if (instances.get(middle).first() < start) {
                at = middle + 1;
            } else {
                high = middle;
            }
        }
        seen.clear();
        int score = 0;
        for (; at < instances.size() && instances.get(at).first() - start < tokens; at++) {
            MarkedText.Instance instance = instances.get(at);
            score += seen.get(instance.phrase()) ? 1 : NEW_PHRASE;
            seen.set(instance.phrase());
            scoredEnd = instance.last() + 1;
        }
        return score;
    }

    /** Whether a full stop or a colon, and then blanks, come before the token. */
    private static boolean startsSentence(MarkedText column, int token) {
        byte[] text = column.text.array();
        int at = column.starts[token] - 1;
        while (at >= column.text.offset() && " \t\n\r".indexOf(text[at]) >= 0) {
            at--;
        }
        return at >= column.text.offset() && at < column.starts[token] - 1 && (text[at] == '.' || text[at] == ':');
    }

    /** Returns false if the column is NULL. */
    public boolean write(MarkedText.Marks marks, Value ellipsis, ByteSink out) {
        if (best == null || best.text.isNull()) {
            return false;
        }
        if (bestStart > 0) {
            out.append(ellipsis);
        }
        best.write(bestStart, bestStart + tokens - 1, marks, out);
        if (bestStart + tokens >= bestSize) {
            best.writeRest(out);
        } else {
            out.append(ellipsis);
        }
        return true;
    }
}
