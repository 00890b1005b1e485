package dev.gemel.fulltext.token;

import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.function.registry.Functions;
import java.util.List;

/** Cuts UTF-8 text into tokens. An instance has buffers, and so is for one thread. */
public interface Tokenizer {
    /** Takes tokens in order. */
    interface Sink {
        /** The token is at the start of an array that the sink may change. {@code start} and {@code end} are indexes in the text's array. */
        void token(byte[] token, int length, int start, int end);
    }

    /** {@code query} says that the text is a phrase to search for. */
    void tokenize(byte[] text, int from, int to, boolean query, Sink sink);

    /** Takes the words of the {@code tokenize} option: a name and its arguments. */
    static Tokenizer of(List<String> words, Functions functions) {
        String name = words.isEmpty() ? "unicode61" : words.get(0);
        List<String> arguments = words.subList(Math.min(1, words.size()), words.size());
        return switch (Names.fold(name)) {
            case "unicode61" -> new WordTokenizer(false, arguments);
            case "ascii" -> new WordTokenizer(true, arguments);
            case "trigram" -> new TrigramTokenizer(arguments);
            case "porter" -> new PorterStemmer(of(arguments, functions));
            default -> new UserCode(name, arguments, functions);
        };
    }
}
