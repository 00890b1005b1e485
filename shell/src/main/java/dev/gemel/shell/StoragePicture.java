package dev.gemel.shell;

import java.io.IOException;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** {@code .storage}: the log's regions by their place in the file, and each tree's layers from newest to oldest. */
final class StoragePicture {
    private static final int LOG_WIDTH = 64;
    private static final int BAR_WIDTH = 32;

    private static final String LAYERS = """
            SELECT 'memory', memory_bytes, 0, 0 FROM gemel_trees WHERE name = ?1 AND memory_bytes > 0
            UNION ALL
            SELECT 'age ' || age || ', ' || count(*) || iif(count(*) = 1, ' segment', ' segments'),
                   sum(stored_bytes), 1 + age, level
            FROM gemel_segments WHERE name = ?1 GROUP BY age, level
            UNION ALL
            SELECT 'b-tree', btree_pages * (SELECT * FROM pragma_page_size), 1e9, 0 FROM gemel_trees WHERE name = ?1
            ORDER BY 3, 4 DESC""";

    private final Shell shell;

    StoragePicture(Shell shell) {
        this.shell = shell;
    }

    void draw() throws SQLException, IOException {
        drawLog(shell.query("SELECT region, first_slot, frames, laps, file_bytes FROM gemel_wal"));
        for (List<String> tree :
                shell.query("SELECT name, write_mode, compression, declared_mode, reason FROM gemel_trees")) {
            shell.println("");
            String compression = tree.get(2).equals("none") ? "" : ", " + tree.get(2);
            String choice = tree.get(3).equals("auto") ? ", auto: " + tree.get(4) : "";
            shell.println(tree.get(0) + " (" + tree.get(1) + compression + choice + ")");
            drawLayers(shell.query(LAYERS, tree.get(0)));
        }
    }

    private void drawLog(List<List<String>> regions) throws IOException {
        long slots = 1;
        for (List<String> region : regions) {
            slots = Math.max(slots, number(region, 2) == 0 ? 0 : number(region, 1) + number(region, 2));
        }
        char[] line = new char[LOG_WIDTH];
        Arrays.fill(line, '.');
        StringBuilder legend = new StringBuilder();
        for (List<String> region : regions) {
            long first = number(region, 1);
            long frames = number(region, 2);
            if (frames > 0) {
                int from = (int) (first * LOG_WIDTH / slots);
                int to = Math.max(from + 1, (int) ((first + frames) * LOG_WIDTH / slots));
                Arrays.fill(line, from, to, region.get(0).charAt(0));
            }
            legend.append("  ")
                    .append(region.get(0))
                    .append(": ")
                    .append(frames)
                    .append(" frames");
        }
        shell.println("log (" + size(number(regions.get(0), 4)) + ", lap " + number(regions.get(0), 3) + ")");
        shell.println("  [" + new String(line) + "]");
        shell.println(legend.toString());
    }

    private void drawLayers(List<List<String>> layers) throws IOException {
        long largest = 1;
        for (List<String> layer : layers) {
            largest = Math.max(largest, number(layer, 1));
        }
        for (List<String> layer : layers) {
            long bytes = number(layer, 1);
            String bar = "#".repeat((int) Math.ceil((double) bytes * BAR_WIDTH / largest));
            shell.println(String.format(Locale.ROOT, "  %-22s %10s %s", layer.get(0), size(bytes), bar)
                    .stripTrailing());
        }
    }

    private static long number(List<String> row, int column) {
        return Long.parseLong(row.get(column));
    }

    private static String size(long bytes) {
        if (bytes < 1024) {
            return bytes + " B";
        }
        int unit = (63 - Long.numberOfLeadingZeros(bytes)) / 10;
        return String.format(Locale.ROOT, "%.1f %ciB", bytes / Math.pow(1024, unit), "KMGTPE".charAt(unit - 1));
    }
}
