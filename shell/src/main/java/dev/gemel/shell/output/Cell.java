package dev.gemel.shell.output;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HexFormat;

/** A value as it is printed. A blob is written as a SQL literal, which loses nothing and is safe on a terminal. */
record Cell(Kind kind, String text) {
    enum Kind {
        NULL,
        NUMBER,
        TEXT
    }

    static Cell of(ResultSet row, int column, String nullText) throws SQLException {
        Object value = row.getObject(column);
        if (value == null) {
            return new Cell(Kind.NULL, nullText);
        }
        if (value instanceof byte[] blob) {
            return new Cell(Kind.TEXT, "X'" + HexFormat.of().withUpperCase().formatHex(blob) + "'");
        }
        return new Cell(
                value instanceof Number || value instanceof Boolean ? Kind.NUMBER : Kind.TEXT, row.getString(column));
    }
}
