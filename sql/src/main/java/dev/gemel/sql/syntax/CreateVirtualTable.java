package dev.gemel.sql.syntax;

import java.util.List;

/** CREATE VIRTUAL TABLE. Each argument is text as it was written, which only the module understands. */
public record CreateVirtualTable(boolean ifNotExists, QualifiedName name, String module, List<String> arguments)
        implements Statement {}
