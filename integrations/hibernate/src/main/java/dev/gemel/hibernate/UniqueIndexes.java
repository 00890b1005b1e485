package dev.gemel.hibernate;

import java.util.stream.Collectors;
import org.hibernate.boot.Metadata;
import org.hibernate.boot.model.relational.SqlStringGenerationContext;
import org.hibernate.dialect.Dialect;
import org.hibernate.dialect.unique.AlterTableUniqueDelegate;
import org.hibernate.mapping.UniqueKey;

/**
 * Makes each unique key a named index. A schema update looks for an index of the key's name, and would add the key
 * again, rebuilding it, at every start if it were a constraint.
 */
final class UniqueIndexes extends AlterTableUniqueDelegate {
    UniqueIndexes(Dialect dialect) {
        super(dialect);
    }

    @Override
    public String getAlterTableToAddUniqueKeyCommand(
            UniqueKey key, Metadata metadata, SqlStringGenerationContext context) {
        String columns = key.getColumns().stream()
                .map(column -> column.getQuotedName(dialect))
                .collect(Collectors.joining(", "));
        return "create unique index " + dialect.quote(key.getName()) + " on "
                + context.format(key.getTable().getQualifiedTableName()) + " (" + columns + ")";
    }

    @Override
    public String getAlterTableToDropUniqueKeyCommand(
            UniqueKey key, Metadata metadata, SqlStringGenerationContext context) {
        return "drop index if exists " + dialect.quote(key.getName());
    }
}
