package dev.gemel.sql.syntax;

import java.util.List;

/** A {@code WITH (key = value, ...)} clause, or the list of {@code ALTER ... SET}. Values are text without quotes. */
public record Options(List<Option> list, Span span) {
    /** One setting. */
    public record Option(Name key, String value, Span valueSpan) {}
}
