package dev.gemel.sql.function.aggregate;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * What the sums of some groups have lost to rounding, exactly: for each a few reals whose bits do not overlap, least
 * first. A group has any only if its terms span more than about a hundred binary places.
 */
final class Residues {
    private static final double[] NONE = {};
    private static final int GROUP_BYTES = 100;

    private Map<Integer, double[]> byGroup = new HashMap<>();

    /** What rounding took from {@code sum}, which is {@code a + b}. */
    static double lost(double a, double b, double sum) {
        double fromB = sum - a;
        return (a - (sum - fromB)) + (b - fromB);
    }

    double[] of(int group) {
        return byGroup.isEmpty() ? NONE : byGroup.getOrDefault(group, NONE);
    }

    void add(int group, double residue) {
        byGroup.put(group, plus(of(group), residue));
    }

    private static double[] plus(double[] parts, double term) {
        double[] all = new double[parts.length + 1];
        int count = 0;
        double carry = term;
        for (double part : parts) {
            double sum = carry + part;
            all[count] = lost(carry, part, sum);
            count += all[count] != 0 ? 1 : 0;
            carry = sum;
        }
        all[count] = carry;
        return Arrays.copyOf(all, count + 1);
    }

    /** The real nearest to a group's whole sum. */
    double total(int group, double value, double correction) {
        if (!Double.isFinite(correction) || of(group).length == 0) {
            return value + (Double.isFinite(correction) ? correction : 0);
        }
        double[] parts = plus(plus(of(group), correction), value);
        int at = parts.length - 1;
        double sum = parts[at];
        double lost = 0;
        while (at > 0 && lost == 0) {
            double next = sum + parts[--at];
            lost = lost(sum, parts[at], next);
            sum = next;
        }
        // If exactly half a unit was lost, the parts that are left say on which side of the tie the sum lies.
        boolean pastTie =
                at > 0 && Math.signum(lost) == Math.signum(parts[at - 1]) && (sum + 2 * lost) - sum == 2 * lost;
        return pastTie ? sum + 2 * lost : sum;
    }

    void forget(int group) {
        if (!byGroup.isEmpty()) {
            byGroup.remove(group);
        }
    }

    long sizeBytes() {
        return (long) GROUP_BYTES * byGroup.size();
    }

    void clear() {
        byGroup = byGroup.isEmpty() ? byGroup : new HashMap<>();
    }
}
