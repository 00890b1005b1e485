package dev.gemel.sql.user;

/** A tokenizer for full-text search, written in Java. It must always make the same tokens of the same text. */
public interface UserTokenizer {
    /** Takes the tokens of a text, in order. */
    interface Tokens {
        /**
         * @param token what is indexed or searched for
         * @param start the index in the text of the first char that it stands for, where a highlight begins
         * @param end the index after the last
         */
        void add(String token, int start, int end);
    }

    /**
     * An exception fails the statement.
     *
     * @param query whether the text is a phrase of a query, and not a column of a row
     */
    void tokenize(String text, boolean query, Tokens tokens) throws Exception;
}
