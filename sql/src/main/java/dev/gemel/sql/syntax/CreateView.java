package dev.gemel.sql.syntax;

import java.util.List;

/** CREATE VIEW. */
public record CreateView(boolean temporary, boolean ifNotExists, QualifiedName name, List<Name> columns, Select query)
        implements Statement {}
