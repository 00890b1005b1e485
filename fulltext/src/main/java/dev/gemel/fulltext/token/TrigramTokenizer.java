package dev.gemel.fulltext.token;

import java.util.List;

/** {@code trigram}: every three characters in a row are a token, so that a phrase finds any part of a text. */
public final class TrigramTokenizer implements Tokenizer {
    private final byte[] token = new byte[12];
    private boolean foldsCase = true;
    private int diacritics;

    public TrigramTokenizer(List<String> arguments) {
        for (Option option : Option.of(arguments)) {
            switch (option.key()) {
                case "case_sensitive" -> foldsCase = option.digit(1) == 0;
                case "remove_diacritics" -> diacritics = option.digit(2) == 0 ? 0 : 2;
                default -> throw option.bad();
            }
        }
        if (diacritics > 0 && !foldsCase) {
            throw new Option("remove_diacritics with case_sensitive", "1").bad();
        }
    }

    /** Whether it finds all the rows that a GLOB pattern can match. */
    public boolean servesGlob() {
        return diacritics == 0;
    }

    public boolean servesLike() {
        return servesGlob() && foldsCase;
    }

    @Override
    public void tokenize(byte[] text, int from, int to, boolean query, Sink sink) {
        // The last three characters, oldest first, and where each starts.
        int[] window = new int[3];
        int[] starts = new int[3];
        for (int at = from, next; at < to; at = next) {
            next = Utf8.end(text, at, to);
            int c = fold(Utf8.read(text, at, next));
            if (c != 0) {
                emit(window, starts[0], at, sink);
                for (int i = 0; i < 2; i++) {
                    window[i] = window[i + 1];
                    starts[i] = starts[i + 1];
                }
                window[2] = c;
                starts[2] = at;
            }
        }
        emit(window, starts[0], to, sink);
    }

    private int fold(int c) {
        return !foldsCase ? c : c >= 0 && c < 0x80 ? Character.toLowerCase(c) : Unicode.fold(c, diacritics);
    }

    private void emit(int[] window, int start, int end, Sink sink) {
        if (window[0] != 0) {
            int length = 0;
            for (int c : window) {
                length = Utf8.write(c, token, length);
            }
            sink.token(token, length, start, end);
        }
    }
}
