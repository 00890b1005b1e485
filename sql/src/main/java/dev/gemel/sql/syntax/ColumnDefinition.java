package dev.gemel.sql.syntax;

import java.util.List;

/** A column of CREATE TABLE. Without a type, {@code type} is empty and {@code typeSpan} is the point after the name. */
public record ColumnDefinition(Name name, String type, Span typeSpan, List<Constraint> constraints, Span span) {}
