package dev.gemel.fulltext.rank;

import dev.gemel.fulltext.index.IndexReader;
import dev.gemel.fulltext.index.Places;
import dev.gemel.fulltext.query.Matches;
import dev.gemel.fulltext.query.PhraseCursor;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.value.Value;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Okapi BM25 as FTS5 has it, for one query. A better match has a lower score. */
public final class Bm25 {
    private static final double K1 = 1.2;
    private static final double B = 0.75;

    /** What stands in for the inverse frequency of a phrase that half of the rows have, which would be negative. */
    private static final double LEAST_RARITY = 1e-6;

    private static final Pattern CALL = Pattern.compile("\\s*(\\w+)\\s*\\((.*)\\)\\s*", Pattern.DOTALL);
    private static final Pattern LITERAL = Pattern.compile("(?i)null|'[^']*'|[-+]?(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?");

    private final double[] rarities;
    private final double averageLength;

    /** The matches must be on a row. */
    public Bm25(Matches matches, IndexReader reader) {
        long[] counts = matches.countRows();
        rarities = new double[counts.length];
        for (int i = 0; i < counts.length; i++) {
            double rarity = Math.log((reader.rows() - counts[i] + 0.5) / (counts[i] + 0.5));
            rarities[i] = rarity > 0 ? rarity : LEAST_RARITY;
        }
        averageLength = (double) reader.tokens() / reader.rows();
    }

    /** Reads a rank function, such as {@code bm25(10, 1)}. */
    public static double[] weightsOf(String function) {
        Matcher call = CALL.matcher(function);
        if (!call.matches()) {
            throw unreadable(function);
        } else if (!Names.same(call.group(1), "bm25")) {
            throw SqlException.unsupported("the rank function " + call.group(1));
        }
        String[] arguments =
                call.group(2).isBlank() ? new String[0] : call.group(2).split(",", -1);
        double[] weights = new double[arguments.length];
        for (int i = 0; i < weights.length; i++) {
            if (!LITERAL.matcher(arguments[i].strip()).matches()) {
                throw unreadable(function);
            }
            weights[i] =
                    new Value().setText(arguments[i].strip().replace("'", "")).asDouble();
        }
        return weights;
    }

    private static SqlException unreadable(String function) {
        return SqlException.error("parse error in rank function: " + function);
    }

    /**
     * With no negative weight, a shorter row never scores worse.
     *
     * @param weights by column; one that has none has 1
     */
    public double score(List<PhraseCursor> phrases, double[] weights, double rowLength) {
        double damping = K1 * (1 - B + B * rowLength / averageLength);
        double score = 0;
        for (int i = 0; i < phrases.size(); i++) {
            PhraseCursor phrase = phrases.get(i);
            double frequency = weights.length == 0 ? phrase.frequency() : weighted(phrase.places(), weights);
            score += rarities[phrase.number()] * (frequency * (K1 + 1) / (frequency + damping));
        }
        return -score;
    }

    private static double weighted(Places places, double[] weights) {
        double frequency = 0;
        for (int i = 0; i < places.size(); i++) {
            int column = Places.column(places.get(i));
            frequency += column < weights.length ? weights[column] : 1;
        }
        return frequency;
    }
}
