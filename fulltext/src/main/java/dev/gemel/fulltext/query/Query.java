package dev.gemel.fulltext.query;

import java.util.BitSet;
import java.util.List;

/** A parsed query. */
public sealed interface Query {
    /** A {@linkplain Terms term}, or with {@code prefix} any that starts so. */
    record Word(byte[] term, boolean prefix) {}

    /** Words in a row. With none it matches nothing. {@code initial} is {@code ^}. */
    record Phrase(List<Word> words, boolean initial) implements Query {}

    /** Two or more phrases, with at most {@code distance} tokens between the first and the last. */
    record Near(List<Phrase> phrases, int distance) implements Query {}

    record Columns(BitSet columns, Query operand) implements Query {}

    record And(List<Query> operands) implements Query {}

    record Or(List<Query> operands) implements Query {}

    /** The rows of the first operand that match none of the others. */
    record Not(List<Query> operands) implements Query {}
}
