package dev.gemel.shell.output;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;

/** RFC 4180. NULL is nothing at all, and empty text is a pair of quotes. */
final class CsvFormat implements Format {
    private static final CSVFormat QUOTED =
            CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.ALL).get();

    private final Writer out;
    private final boolean escapeFormulas;

    CsvFormat(Writer out, boolean escapeFormulas) {
        this.out = out;
        this.escapeFormulas = escapeFormulas;
    }

    @Override
    public void row(List<Cell> cells) throws IOException {
        for (int i = 0; i < cells.size(); i++) {
            Cell cell = cells.get(i);
            out.write(i == 0 ? "" : ",");
            if (cell.kind() == Cell.Kind.NUMBER) {
                out.write(cell.text());
            } else if (escapeFormulas && looksLikeFormula(cell.text())) {
                QUOTED.print("'" + cell.text(), out, true);
            } else if (cell.kind() == Cell.Kind.TEXT || !cell.text().isEmpty()) {
                CSVFormat.RFC4180.print(cell.text(), out, true);
            }
        }
        out.write("\r\n");
    }

    private static boolean looksLikeFormula(String text) {
        String start = text.stripLeading();
        return (!start.isEmpty() && "=+-@＝＋－＠".indexOf(start.charAt(0)) >= 0)
                || text.startsWith("\t")
                || text.startsWith("\r");
    }
}
