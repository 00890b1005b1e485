package dev.gemel.liquibase;

import liquibase.change.ChangeMetaData;
import liquibase.change.ColumnConfig;
import liquibase.change.DatabaseChange;
import liquibase.change.core.DropColumnChange;
import liquibase.database.Database;
import liquibase.exception.ValidationErrors;
import liquibase.statement.SqlStatement;
import liquibase.statement.core.DropColumnStatement;

/** {@code dropColumn} by ALTER TABLE. Its SQLite rebuild is in the change itself, so no generator can replace it. */
@DatabaseChange(
        name = "dropColumn",
        description = "Drop existing column(s).",
        priority = ChangeMetaData.PRIORITY_DEFAULT + 1,
        appliesTo = "column")
public final class DropColumnInPlace extends DropColumnChange {
    @Override
    public boolean supports(Database database) {
        return database instanceof GemelDatabase;
    }

    @Override
    public boolean generateStatementsVolatile(Database database) {
        return !supports(database) && super.generateStatementsVolatile(database);
    }

    @Override
    public ValidationErrors validate(Database database) {
        if (!supports(database) || getColumns().isEmpty()) {
            return super.validate(database);
        }
        ValidationErrors errors = new ValidationErrors();
        errors.checkRequiredField("tableName", getTableName());
        return errors;
    }

    /** Liquibase takes this class for any database when it parses a change log before it has a connection. */
    @Override
    public SqlStatement[] generateStatements(Database database) {
        if (!supports(database)) {
            return super.generateStatements(database);
        }
        if (getColumns().isEmpty()) {
            return new SqlStatement[] {drop(getColumnName())};
        }
        return getColumns().stream().map(ColumnConfig::getName).map(this::drop).toArray(SqlStatement[]::new);
    }

    private SqlStatement drop(String column) {
        return new DropColumnStatement(getCatalogName(), getSchemaName(), getTableName(), column);
    }
}
