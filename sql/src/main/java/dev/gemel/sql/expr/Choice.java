package dev.gemel.sql.expr;

import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.List;

/** CASE and {@code iif}: the result of the first condition that holds. */
public final class Choice extends Expr {
    private final Expr[] conditions;
    private final Expr[] results;

    /** There is one more result than there are conditions. */
    public Choice(List<Expr> conditions, List<Expr> results) {
        super(interleaved(conditions, results), true);
        this.conditions = conditions.toArray(new Expr[0]);
        this.results = results.toArray(new Expr[0]);
    }

    private static List<Expr> interleaved(List<Expr> conditions, List<Expr> results) {
        List<Expr> all = new ArrayList<>();
        for (int i = 0; i < results.size(); i++) {
            all.addAll(i < conditions.size() ? List.of(conditions.get(i), results.get(i)) : List.of(results.get(i)));
        }
        return all;
    }

    @Override
    public Value eval() {
        int chosen = 0;
        while (chosen < conditions.length && conditions[chosen].truth() != TRUE) {
            chosen++;
        }
        return results[chosen].eval();
    }
}
