package dev.gemel.fulltext.token;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.registry.Functions;
import dev.gemel.sql.user.UserTokenizer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** Runs a user's tokenizer: gives it a string, checks its offsets and turns them into bytes, and reports its exceptions. */
final class UserCode implements Tokenizer {
    private final String name;
    private final UserTokenizer tokenizer;

    UserCode(String name, List<String> arguments, Functions functions) {
        this.name = name;
        Function<List<String>, ? extends UserTokenizer> factory = functions.tokenizer(name);
        if (factory == null) {
            throw SqlException.error("no such tokenizer: " + name);
        }
        try {
            tokenizer = Objects.requireNonNull(factory.apply(List.copyOf(arguments)), "the factory returned null");
        } catch (RuntimeException e) {
            throw new SqlException(SqlException.Kind.ERROR, "error in tokenizer constructor: " + e, e);
        }
    }

    @Override
    public void tokenize(byte[] text, int from, int to, boolean query, Sink sink) {
        StringBuilder chars = new StringBuilder(to - from);
        // By char, the index of its first byte. A malformed character may be one byte and two chars.
        int[] offsets = new int[to - from + 2];
        for (int at = from, next; at < to; at = next) {
            next = Utf8.end(text, at, to);
            int c = Utf8.read(text, at, next);
            offsets[chars.length()] = at;
            offsets[chars.length() + 1] = at;
            chars.appendCodePoint(Character.isValidCodePoint(c) ? c : 0xFFFD);
        }
        offsets[chars.length()] = to;
        try {
            tokenizer.tokenize(chars.toString(), query, (token, start, end) -> {
                Objects.checkFromToIndex(start, end, chars.length());
                byte[] bytes = token.getBytes(StandardCharsets.UTF_8);
                sink.token(bytes, bytes.length, offsets[start], offsets[end]);
            });
        } catch (Exception e) {
            if (e instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            throw new SqlException(SqlException.Kind.DATA, "tokenizer " + name + " failed: " + e, e);
        }
    }
}
