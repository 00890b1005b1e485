package dev.gemel.liquibase;

import liquibase.database.Database;
import liquibase.sqlgenerator.core.AddColumnGenerator;
import liquibase.sqlgenerator.core.AddDefaultValueGenerator;
import liquibase.sqlgenerator.core.AddForeignKeyConstraintGenerator;
import liquibase.sqlgenerator.core.AddUniqueConstraintGenerator;
import liquibase.sqlgenerator.core.DropDefaultValueGenerator;
import liquibase.sqlgenerator.core.DropForeignKeyConstraintGenerator;
import liquibase.sqlgenerator.core.DropUniqueConstraintGenerator;
import liquibase.sqlgenerator.core.ModifyDataTypeGenerator;
import liquibase.sqlgenerator.core.SetNullableGenerator;
import liquibase.statement.core.AddColumnStatement;
import liquibase.statement.core.AddDefaultValueStatement;
import liquibase.statement.core.AddForeignKeyConstraintStatement;
import liquibase.statement.core.AddUniqueConstraintStatement;
import liquibase.statement.core.DropDefaultValueStatement;
import liquibase.statement.core.DropForeignKeyConstraintStatement;
import liquibase.statement.core.DropUniqueConstraintStatement;
import liquibase.statement.core.ModifyDataTypeStatement;
import liquibase.statement.core.SetNullableStatement;

/**
 * Turns Liquibase's standard ALTER TABLE generators back on for Gemel. For SQLite it either refuses these changes or
 * rebuilds the table from a snapshot, which loses constraints.
 */
public final class AlterInPlace {
    private AlterInPlace() {}

    public static final class AddColumn extends AddColumnGenerator {
        @Override
        public int getPriority() {
            return GemelDatabase.PRIORITY;
        }

        @Override
        public boolean supports(AddColumnStatement statement, Database database) {
            return database instanceof GemelDatabase;
        }
    }

    public static final class AddDefaultValue extends AddDefaultValueGenerator {
        @Override
        public int getPriority() {
            return GemelDatabase.PRIORITY;
        }

        @Override
        public boolean supports(AddDefaultValueStatement statement, Database database) {
            return database instanceof GemelDatabase;
        }
    }

    public static final class DropDefaultValue extends DropDefaultValueGenerator {
        @Override
        public int getPriority() {
            return GemelDatabase.PRIORITY;
        }

        @Override
        public boolean supports(DropDefaultValueStatement statement, Database database) {
            return database instanceof GemelDatabase;
        }
    }

    public static final class SetNullable extends SetNullableGenerator {
        @Override
        public int getPriority() {
            return GemelDatabase.PRIORITY;
        }

        @Override
        public boolean supports(SetNullableStatement statement, Database database) {
            return database instanceof GemelDatabase;
        }
    }

    public static final class AddUniqueConstraint extends AddUniqueConstraintGenerator {
        @Override
        public int getPriority() {
            return GemelDatabase.PRIORITY;
        }

        @Override
        public boolean supports(AddUniqueConstraintStatement statement, Database database) {
            return database instanceof GemelDatabase;
        }
    }

    public static final class DropUniqueConstraint extends DropUniqueConstraintGenerator {
        @Override
        public int getPriority() {
            return GemelDatabase.PRIORITY;
        }

        @Override
        public boolean supports(DropUniqueConstraintStatement statement, Database database) {
            return database instanceof GemelDatabase;
        }
    }

    public static final class AddForeignKeyConstraint extends AddForeignKeyConstraintGenerator {
        @Override
        public int getPriority() {
            return GemelDatabase.PRIORITY;
        }

        @Override
        public boolean supports(AddForeignKeyConstraintStatement statement, Database database) {
            return database instanceof GemelDatabase;
        }
    }

    public static final class DropForeignKeyConstraint extends DropForeignKeyConstraintGenerator {
        @Override
        public int getPriority() {
            return GemelDatabase.PRIORITY;
        }

        @Override
        public boolean supports(DropForeignKeyConstraintStatement statement, Database database) {
            return database instanceof GemelDatabase;
        }
    }

    public static final class ModifyDataType extends ModifyDataTypeGenerator {
        @Override
        public int getPriority() {
            return GemelDatabase.PRIORITY;
        }

        @Override
        public boolean supports(ModifyDataTypeStatement statement, Database database) {
            return database instanceof GemelDatabase;
        }
    }
}
