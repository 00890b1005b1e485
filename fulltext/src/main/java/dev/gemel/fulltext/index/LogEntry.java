package dev.gemel.fulltext.index;

import dev.gemel.fulltext.token.Tokenizer;
import dev.gemel.sql.value.Value;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;

/**
 * The tokens of a row that is inserted or deleted. The key is a sequence number and a random nonce, as a {@link
 * KeyWriter} writes them. Only concurrent transactions share a number, and those never change the same row. The value is:
 *
 * <pre>
 * varint   1 for an insertion, 0 for a deletion
 * varint   the rowid
 * varints  the number of tokens in each column
 * the tokens, each a {@linkplain Terms term} without its kind
 * </pre>
 */
public final class LogEntry implements Tokenizer.Sink {
    final Bytes tokens = new Bytes();
    final int[] sizes;
    private final Value scratch = new Value();
    private int column;

    public LogEntry(int columns) {
        sizes = new int[columns];
    }

    /** Takes the tokens of a row's indexed columns. */
    public LogEntry of(Value[] row, BitSet indexed, Tokenizer tokenizer) {
        tokens.clear();
        for (column = 0; column < sizes.length; column++) {
            sizes[column] = 0;
            if (indexed.get(column) && !row[column].isNull()) {
                Value text = row[column].withBytes(scratch);
                tokenizer.tokenize(text.array(), text.offset(), text.end(), false, this);
            }
        }
        return this;
    }

    @Override
    public void token(byte[] token, int length, int start, int end) {
        Terms.escape(token, length, tokens);
        sizes[column]++;
    }

    int length() {
        int length = 0;
        for (int size : sizes) {
            length += size;
        }
        return length;
    }

    /** Adds each different token once. */
    void addDistinct(Bytes into) {
        Set<ByteBuffer> seen = new HashSet<>();
        for (int at = 0, next; at < tokens.length; at = next) {
            next = Terms.terminator(tokens.array, at) + 1;
            if (seen.add(ByteBuffer.wrap(tokens.array, at, next - at))) {
                into.add(tokens.array, at, next - at);
            }
        }
    }

    /** Takes the rest of what {@link #addDistinct} wrote, which is all that a deletion needs. */
    void readDistinct(Bytes from) {
        tokens.clear();
        tokens.add(from.array, from.position, from.length - from.position);
        Arrays.fill(sizes, 0);
        for (int i = 0; i < tokens.length; i++) {
            sizes[0] += tokens.array[i] == 0 ? 1 : 0;
        }
    }

    void encode(long rowid, boolean inserted, Bytes into) {
        into.clear();
        into.addVarint(inserted ? 1 : 0);
        into.addVarint(rowid);
        for (int size : sizes) {
            into.addVarint(size);
        }
        into.add(tokens.array, 0, tokens.length);
    }
}
