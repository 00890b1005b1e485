package dev.gemel.sql.syntax;

/**
 * An identifier.
 *
 * @param text without its quotes
 * @param quote the opening quote, or 0
 */
public record Name(String text, char quote, Span span) {
    /** A name that stands in no text. */
    public static Name of(String text) {
        return new Name(text, '`', new Span(0, 0));
    }

    @Override
    public String toString() {
        return text;
    }
}
