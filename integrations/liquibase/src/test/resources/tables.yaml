databaseChangeLog:
  - changeSet:
      id: tables
      author: test
      changes:
        - createTable:
            tableName: teams
            columns:
              - column: {name: id, type: integer, autoIncrement: true, constraints: {primaryKey: true}}
        - createTable:
            tableName: users
            columns:
              - column: {name: id, type: integer, autoIncrement: true, constraints: {primaryKey: true}}
              - column: {name: mail, type: varchar(80), constraints: {unique: true}}
              - column: {name: team, type: integer}
              - column: {name: age, type: text}
              - column: {name: fax, type: text}
        - createIndex: {tableName: users, indexName: by_team, columns: [column: {name: team}]}
  - changeSet:
      id: rows
      author: test
      dbms: sqlite
      changes:
        - insert: {tableName: users, columns: [column: {name: mail, value: ada}, column: {name: age, value: "36"}]}
  - changeSet:
      id: columns
      author: test
      changes:
        - addColumn: {tableName: users, columns: [column: {name: name, type: text, defaultValue: nobody}]}
        - dropColumn: {tableName: users, columnName: fax}
