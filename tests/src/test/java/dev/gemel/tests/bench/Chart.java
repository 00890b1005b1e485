package dev.gemel.tests.bench;

import java.util.List;
import java.util.Locale;

/** An SVG of each workload's time against the best peer's, on a scale of doublings. */
final class Chart {
    private static final int WIDTH = 760;
    private static final int NAMES_WIDTH = 190;
    private static final int VALUE_WIDTH = 50;
    private static final int TOP = 62;
    private static final int ROW_HEIGHT = 20;

    private final Results results;
    private final List<String> names;
    private final StringBuilder svg = new StringBuilder();
    private int firstDoubling = -1;
    private int lastDoubling = 1;

    private Chart(Results results) {
        this.results = results;
        names = results.names().stream()
                .filter(name -> isHeadline(name) && results.ratio(name) > 0)
                .toList();
        for (String name : names) {
            firstDoubling = Math.min(firstDoubling, (int) Math.floor(doublings(name)));
            lastDoubling = Math.max(lastDoubling, (int) Math.ceil(doublings(name)));
        }
    }

    static String of(Results results) {
        return new Chart(results).draw();
    }

    private static boolean isHeadline(String name) {
        boolean oneOfMany = name.matches("(scan|tpch)-.*") && !name.contains("geometric-mean");
        return (name.endsWith(".ns") || name.endsWith(".ms")) && !oneOfMany;
    }

    private double doublings(String name) {
        return Math.log(results.ratio(name)) / Math.log(2);
    }

    private double x(double doublings) {
        double share = (doublings - firstDoubling) / (lastDoubling - firstDoubling);
        return NAMES_WIDTH + VALUE_WIDTH + share * (WIDTH - NAMES_WIDTH - 2 * VALUE_WIDTH);
    }

    private String draw() {
        int height = TOP + names.size() * ROW_HEIGHT + 10;
        svg.append("<svg xmlns='http://www.w3.org/2000/svg' width='" + WIDTH + "' height='" + height
                + "' font-family='sans-serif' font-size='12'>\n");
        rectangle(0, 0, WIDTH, height, "#ffffff");
        text(WIDTH / 2.0, 22, "middle", "The best peer's time divided by Gemel's: right of 1, Gemel is faster");
        for (int doubling = firstDoubling; doubling <= lastDoubling; doubling++) {
            rectangle(x(doubling), TOP - 6, 1, height - TOP, doubling == 0 ? "#333333" : "#dddddd");
            text(x(doubling), TOP - 12, "middle", (doubling < 0 ? "1/" : "") + (1L << Math.abs(doubling)));
        }
        for (int row = 0; row < names.size(); row++) {
            bar(names.get(row), TOP + row * ROW_HEIGHT);
        }
        return svg.append("</svg>\n").toString();
    }

    private void bar(String name, int y) {
        double end = x(doublings(name));
        boolean ahead = results.ratio(name) >= 1;
        text(NAMES_WIDTH, y + 11, "end", name.substring(0, name.lastIndexOf('.')));
        rectangle(Math.min(end, x(0)), y, Math.abs(end - x(0)), ROW_HEIGHT - 6, ahead ? "#2b7bba" : "#d9772b");
        text(ahead ? end + 4 : end - 4, y + 11, ahead ? "start" : "end", Results.number(results.ratio(name)));
    }

    private void rectangle(double x, int y, double width, int height, String color) {
        svg.append(String.format(
                Locale.ROOT,
                "<rect x='%.1f' y='%d' width='%.1f' height='%d' fill='%s'/>\n",
                x,
                y,
                width,
                height,
                color));
    }

    private void text(double x, int y, String anchor, String text) {
        svg.append(
                String.format(Locale.ROOT, "<text x='%.1f' y='%d' text-anchor='%s'>%s</text>\n", x, y, anchor, text));
    }
}
