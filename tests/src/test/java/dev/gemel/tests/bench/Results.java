package dev.gemel.tests.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What the trials reported. Every figure is a cost, and NaN stands for one that was not measured. */
final class Results {
    private final Map<String, Map<Engine, List<Double>>> figures = new LinkedHashMap<>();
    private final Map<String, Map<Engine, Set<String>>> answers = new LinkedHashMap<>();
    private final List<String> failures = new ArrayList<>();

    /** Takes a line of a trial's output, and passes over those that an engine printed. */
    void accept(Engine engine, String line) {
        String[] fields = line.split("\t", -1);
        if (fields.length == 3 && fields[0].equals("figure")) {
            figures.computeIfAbsent(fields[1], name -> new EnumMap<>(Engine.class))
                    .computeIfAbsent(engine, key -> new ArrayList<>())
                    .add(Double.valueOf(fields[2]));
        } else if (fields.length == 3 && fields[0].equals("answer")) {
            answers.computeIfAbsent(fields[1], name -> new EnumMap<>(Engine.class))
                    .computeIfAbsent(engine, key -> new TreeSet<>())
                    .add(fields[2]);
        }
    }

    void fail(String reason) {
        failures.add(reason);
    }

    /** Trials that failed, and answers that differ between engines or between runs. */
    List<String> problems() {
        List<String> problems = new ArrayList<>(failures);
        answers.forEach((name, byEngine) -> {
            if (byEngine.values().stream().flatMap(Set::stream).distinct().count() > 1) {
                problems.add("answers differ in " + name + ": " + byEngine);
            }
        });
        return problems;
    }

    List<String> names() {
        return List.copyOf(figures.keySet());
    }

    double median(String name, Engine engine) {
        List<Double> costs = figures.getOrDefault(name, Map.of()).getOrDefault(engine, List.of()).stream()
                .sorted()
                .toList();
        return costs.isEmpty() ? Double.NaN : (costs.get((costs.size() - 1) / 2) + costs.get(costs.size() / 2)) / 2;
    }

    /** The best peer's cost divided by Gemel's: above 1, Gemel is ahead of them all. */
    double ratio(String name) {
        double best = Double.POSITIVE_INFINITY;
        for (Engine engine : Engine.values()) {
            if (engine.isPeer() && median(name, engine) < best) {
                best = median(name, engine);
            }
        }
        double ratio = best / median(name, Engine.GEMEL);
        return Double.isFinite(ratio) ? ratio : Double.NaN;
    }

    String markdown(List<Engine> engines) {
        StringBuilder table = new StringBuilder(String.format("| %-26s |", "cost"));
        engines.forEach(engine -> table.append(String.format(" %11s |", engine)));
        table.append(" best peer / gemel |\n| ").append("-".repeat(26)).append(" |");
        table.append(" ----------: |".repeat(engines.size())).append(" ----------------: |\n");
        for (String name : names()) {
            table.append(String.format("| %-26s |", name));
            engines.forEach(engine -> table.append(String.format(" %11s |", number(median(name, engine)))));
            table.append(String.format(" %17s |\n", number(ratio(name))));
        }
        return table.toString();
    }

    /** One engine's costs divided by another's over some queries, in a line; empty if there is nothing to compare. */
    String comparison(Suite suite, Engine dividend, Engine divisor) {
        Map<String, Double> ratios = new LinkedHashMap<>();
        for (String query : suite.queries()) {
            String name = query + (suite == Suite.SCAN ? ".ns" : suite == Suite.SEARCH ? ".us" : ".ms");
            double ratio = median(name, dividend) / median(name, divisor);
            if (!Double.isNaN(ratio)) {
                ratios.put(query, ratio);
            }
        }
        if (ratios.isEmpty()) {
            return "";
        }
        double mean = Math.exp(ratios.values().stream().mapToDouble(Math::log).sum() / ratios.size());
        Map.Entry<String, Double> lowest = Collections.min(ratios.entrySet(), Map.Entry.comparingByValue());
        Map.Entry<String, Double> highest = Collections.max(ratios.entrySet(), Map.Entry.comparingByValue());
        return suite + ", " + dividend + " / " + divisor + ": geometric mean " + number(mean) + ", lowest "
                + number(lowest.getValue()) + " (" + lowest.getKey() + "), highest " + number(highest.getValue()) + " ("
                + highest.getKey() + ")\n";
    }

    static String number(double value) {
        if (Double.isNaN(value)) {
            return "";
        }
        return String.format(Locale.ROOT, value >= 100 ? "%,.0f" : value >= 10 ? "%.1f" : "%.2f", value);
    }
}
