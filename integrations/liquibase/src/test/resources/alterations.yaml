databaseChangeLog:
  - include: {file: tables.yaml}
  - changeSet:
      id: constraints
      author: test
      changes:
        - addForeignKeyConstraint:
            constraintName: in_team
            baseTableName: users
            baseColumnNames: team
            referencedTableName: teams
            referencedColumnNames: id
        - addUniqueConstraint: {tableName: users, columnNames: name, constraintName: one_name}
        - addNotNullConstraint: {tableName: users, columnName: mail}
        - addDefaultValue: {tableName: users, columnName: age, defaultValueNumeric: 18}
  - changeSet:
      id: type
      author: test
      changes:
        - modifyDataType: {tableName: users, columnName: age, newDataType: integer}
      rollback:
        - modifyDataType: {tableName: users, columnName: age, newDataType: text}
