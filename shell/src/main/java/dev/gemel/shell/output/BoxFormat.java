package dev.gemel.shell.output;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import org.jline.utils.WCWidth;

/** A table with rules. Widths come from the rows at hand, so a long result is drawn as several tables. */
final class BoxFormat implements Format {
    private static final int ROWS_PER_TABLE = 1000;

    private final Writer out;
    private final List<Cell> names;
    private final List<List<Cell>> rows = new ArrayList<>();
    private final int[] widths;

    BoxFormat(Writer out, List<Cell> names) {
        this.out = out;
        this.names = names;
        this.widths = new int[names.size()];
        measure(names);
    }

    @Override
    public void row(List<Cell> cells) throws IOException {
        if (rows.size() == ROWS_PER_TABLE) {
            end();
        }
        measure(cells);
        rows.add(cells);
    }

    @Override
    public void end() throws IOException {
        rule("┌┬┐");
        draw(names);
        rule("├┼┤");
        for (List<Cell> row : rows) {
            draw(row);
        }
        rule("└┴┘");
        rows.clear();
    }

    private void measure(List<Cell> cells) {
        for (int i = 0; i < widths.length; i++) {
            for (String line : lines(cells.get(i))) {
                widths[i] = Math.max(widths[i], width(line));
            }
        }
    }

    private void rule(String corners) throws IOException {
        for (int i = 0; i < widths.length; i++) {
            out.write(corners.charAt(i == 0 ? 0 : 1) + "─".repeat(widths[i] + 2));
        }
        out.write(corners.charAt(2) + "\n");
    }

    private void draw(List<Cell> cells) throws IOException {
        List<List<String>> columns = cells.stream().map(BoxFormat::lines).toList();
        int height = columns.stream().mapToInt(List::size).max().orElse(1);
        for (int row = 0; row < height; row++) {
            for (int i = 0; i < widths.length; i++) {
                String text = row < columns.get(i).size() ? columns.get(i).get(row) : "";
                String padding = " ".repeat(widths[i] - width(text));
                out.write("│ " + (cells.get(i).kind() == Cell.Kind.NUMBER ? padding + text : text + padding) + " ");
            }
            out.write("│\n");
        }
    }

    /** Control characters are shown as ^X, so that data cannot drive the terminal. */
    private static List<String> lines(Cell cell) {
        List<String> lines = new ArrayList<>();
        for (String line : cell.text().lines().toList()) {
            StringBuilder shown = new StringBuilder();
            line.codePoints().forEach(c -> {
                if (Character.isISOControl(c)) {
                    shown.append(c == '\t' ? "    " : "^" + (char) ((c ^ 0x40) & 0x7f));
                } else {
                    shown.appendCodePoint(c);
                }
            });
            lines.add(shown.toString());
        }
        return lines.isEmpty() ? List.of("") : lines;
    }

    private static int width(String text) {
        return text.codePoints().map(c -> Math.max(0, WCWidth.wcwidth(c))).sum();
    }
}
