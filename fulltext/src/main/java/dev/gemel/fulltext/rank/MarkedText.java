package dev.gemel.fulltext.rank;

import dev.gemel.fulltext.index.Places;
import dev.gemel.fulltext.query.PhraseCursor;
import dev.gemel.fulltext.token.Tokenizer;
import dev.gemel.sql.value.ByteSink;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One column of a row that matches: its text, where its tokens lie, and the instances of the query's phrases. */
public final class MarkedText implements Tokenizer.Sink {
    /** What goes before and after each match. */
    public record Marks(Value open, Value close) {}

    /** The tokens from {@code first} to {@code last} are a phrase. */
    record Instance(int first, int last, int phrase) {}

    /** By their first tokens, and then in the order of the query. */
    final List<Instance> instances = new ArrayList<>();

    final Value text = new Value();

    // By token, its bytes.
    int[] starts = new int[64];
    private int[] ends = new int[64];
    int size;

    // While writing: the bytes that have been dealt with, and the tokens of the next run of overlapping instances.
    private int copied;
    private int nextInstance;
    private int runFirst;
    private int runLast;

    /** Finds the instances in a column. The text is read only by {@link #read}. */
    public MarkedText(List<PhraseCursor> phrases, int column) {
        for (PhraseCursor phrase : phrases) {
            Places places = phrase.places();
            for (int i = 0; i < places.size(); i++) {
                if (Places.column(places.get(i)) == column) {
                    int first = Places.position(places.get(i));
                    instances.add(new Instance(first, first + phrase.length() - 1, phrase.number()));
                }
            }
        }
        instances.sort((a, b) -> Integer.compare(a.first, b.first));
    }

    public MarkedText read(Value value, Tokenizer tokenizer) {
        text.set(value.withBytes(text));
        if (!text.isNull()) {
            tokenizer.tokenize(text.array(), text.offset(), text.end(), false, this);
        }
        return this;
    }

    @Override
    public void token(byte[] token, int length, int start, int end) {
        if (size == starts.length) {
            starts = Arrays.copyOf(starts, 2 * size);
            ends = Arrays.copyOf(ends, 2 * size);
        }
        starts[size] = start;
        ends[size++] = end;
    }

    /** {@code highlight}. */
    public void writeAll(Marks marks, ByteSink out) {
        write(0, -1, marks, out);
        writeRest(out);
    }

    void writeRest(ByteSink out) {
        copy(text.end(), out);
    }

    /**
     * Writes the tokens from {@code first} to {@code last}, or all if that is negative. Matches that overlap or touch
     * share one pair of marks.
     */
    void write(int first, int last, Marks marks, ByteSink out) {
        nextInstance = 0;
        do {
            nextRun();
        } while (runFirst >= 0 && runFirst < first);
        int from = last < 0 ? 0 : first;
        copied = from > 0 && from < size ? starts[from] : text.offset();
        boolean open = false;
        for (int token = from; token < size && (last < 0 || token <= last); token++) {
            if (open && (runFirst < 0 || token <= runFirst) && starts[token] > copied) {
                out.append(marks.close);
                open = false;
            }
            if (token == runFirst && !open) {
                copy(starts[token], out);
                out.append(marks.open);
                open = true;
            }
            if (token == runLast) {
                copy(ends[token], out);
                nextRun();
            }
            if (token == last) {
                if (open) {
                    copy(runFirst >= 0 && token >= runFirst ? ends[token] : copied, out);
                    out.append(marks.close);
                    open = false;
                }
                copy(ends[token], out);
            }
        }
        if (open) {
            out.append(marks.close);
        }
    }

    private void nextRun() {
        runFirst = -1;
        runLast = -1;
        for (; nextInstance < instances.size(); nextInstance++) {
            Instance instance = instances.get(nextInstance);
            if (runFirst >= 0 && instance.first > runLast) {
                break;
            }
            runFirst = runFirst < 0 ? instance.first : runFirst;
            runLast = Math.max(runLast, instance.last);
        }
    }

    private void copy(int to, ByteSink out) {
        if (to > copied) {
            out.appendRange(text.array(), copied, to);
            copied = to;
        }
    }
}
