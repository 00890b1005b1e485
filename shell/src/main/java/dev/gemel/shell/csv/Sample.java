package dev.gemel.shell.csv;

import dev.gemel.shell.ShellException;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * The start of a file, read with one separator.
 *
 * @param rows without the empty ones
 * @param width the most common number of fields
 * @param agreeing how many rows have that number
 */
record Sample(char separator, List<List<String>> rows, int width, int agreeing) {
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');

    static CSVParser parser(Reader in, char separator) throws IOException {
        return CSVFormat.RFC4180.builder().setDelimiter(separator).get().parse(in);
    }

    static boolean isEmpty(List<String> row) {
        return row.stream().allMatch(String::isBlank);
    }

    /** Unless the text is {@code whole}, its last row may be cut and is left out. */
    static Sample of(String text, boolean whole, char separator) throws IOException {
        List<List<String>> rows = new ArrayList<>();
        try (CSVParser parser = parser(new StringReader(text), separator)) {
            for (CSVRecord row : parser) {
                if (!isEmpty(row.toList())) {
                    rows.add(row.toList());
                }
            }
            if (!whole && rows.size() > 1) {
                rows.remove(rows.size() - 1);
            }
        } catch (UncheckedIOException e) {
            // The quotes do not fit this separator from here on. If it is the right one, the import reports the line.
        }
        Map<Integer, Integer> counts = new HashMap<>();
        int width = 1;
        int agreeing = 0;
        for (List<String> row : rows) {
            int count = counts.merge(row.size(), 1, Integer::sum);
            if (count > agreeing || (count == agreeing && row.size() > width)) {
                width = row.size();
                agreeing = count;
            }
        }
        return new Sample(separator, rows, width, agreeing);
    }

    /** Picks the separator that gives the most rows one width. {@code tableWidth} is 0 for a new table. */
    static Sample detect(String text, boolean whole, int tableWidth, String file) throws IOException {
        List<Sample> best = new ArrayList<>();
        int bestScore = 0;
        for (char separator : SEPARATORS) {
            Sample sample = of(text, whole, separator);
            int score = sample.width == 1 ? 0 : 2 * sample.agreeing + (sample.width == tableWidth ? 1 : 0);
            if (score > bestScore) {
                best.clear();
                bestScore = score;
            }
            if (score == bestScore && score > 0) {
                best.add(sample);
            }
        }
        if (best.size() > 1) {
            throw new ShellException(file + ": both " + show(best.get(0).separator) + " and "
                    + show(best.get(1).separator) + " could separate its columns; say which with --separator");
        }
        return best.isEmpty() || tableWidth == 1 ? of(text, whole, ',') : best.get(0);
    }

    static String show(char separator) {
        return separator == '\t' ? "tab" : "'" + separator + "'";
    }
}
