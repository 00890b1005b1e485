package dev.gemel.shell.output;

import java.io.IOException;
import java.io.Writer;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** How results are printed. */
public final class Display {
    /** The names are those of {@code .mode}. */
    public enum Mode {
        BOX,
        LIST,
        CSV,
        JSON
    }

    public Mode mode = Mode.LIST;
    public boolean headers;
    public boolean escapeFormulas;
    public String separator = "|";
    public String nullText = "";

    /** {@code beforeOutput} runs when the first row is ready. */
    public void print(ResultSet rows, Writer out, Runnable beforeOutput) throws SQLException, IOException {
        if (!rows.next()) {
            return;
        }
        beforeOutput.run();
        ResultSetMetaData columns = rows.getMetaData();
        List<Cell> names = new ArrayList<>();
        for (int i = 1; i <= columns.getColumnCount(); i++) {
            names.add(new Cell(Cell.Kind.TEXT, columns.getColumnLabel(i)));
        }
        Format format = switch (mode) {
            case BOX -> new BoxFormat(out, names);
            case JSON -> new JsonFormat(out, names);
            case CSV -> new CsvFormat(out, escapeFormulas);
            case LIST -> cells -> writeList(cells, out);
        };
        if (headers && (mode == Mode.LIST || mode == Mode.CSV)) {
            format.row(names);
        }
        do {
            List<Cell> cells = new ArrayList<>(names.size());
            for (int i = 1; i <= names.size(); i++) {
                cells.add(Cell.of(rows, i, nullText));
            }
            format.row(cells);
        } while (rows.next());
        format.end();
    }

    private void writeList(List<Cell> cells, Writer out) throws IOException {
        for (int i = 0; i < cells.size(); i++) {
            out.write(i == 0 ? "" : separator);
            out.write(cells.get(i).text());
        }
        out.write('\n');
    }
}
