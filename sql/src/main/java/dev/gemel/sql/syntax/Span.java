package dev.gemel.sql.syntax;

/** A part of a statement's text. */
public record Span(int start, int end) {
    public String in(String text) {
        return text.substring(start, end);
    }
}
