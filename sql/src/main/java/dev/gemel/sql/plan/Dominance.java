package dev.gemel.sql.plan;

import dev.gemel.sql.table.ColumnConstraint;
import java.util.List;

/** Drops the paths of a table that can only lose to another, and that a wrong estimate might yet choose. */
final class Dominance {
    private Dominance() {}

    /** @param guess whether nothing about the table is measured */
    static void dropRiskier(List<Access> accesses, boolean guess) {
        boolean oneRow = false;
        for (Access access : accesses) {
            oneRow |= ((PathAccess) access).findsOneRow();
        }
        for (int i = accesses.size() - 1; i >= 0; i--) {
            PathAccess access = (PathAccess) accesses.get(i);
            if (oneRow ? !access.findsOneRow() : (guess || access.hasOpenRange) && isOutdone(access, accesses)) {
                accesses.remove(i);
            }
        }
    }

    /** With no measurements, a search that uses more of the same equalities is safer, whatever the other one covers. */
    private static boolean isOutdone(PathAccess access, List<Access> all) {
        for (Access each : all) {
            PathAccess other = (PathAccess) each;
            boolean narrower = access.isSearch
                    && access.path.partial() < 0
                    && !other.path.skipsTerms()
                    && other.arguments.size() > access.arguments.size()
                    && other.arguments.containsAll(access.arguments)
                    && other.sortedTerms >= access.sortedTerms;
            for (SearchTerm argument : other.arguments) {
                narrower &= access.arguments.contains(argument)
                        || argument.constraints().get(0).kind() == ColumnConstraint.Kind.EQUAL;
            }
            if (narrower) {
                return true;
            }
        }
        return false;
    }

    /** A scan finds a few matches quickly only if they are spread evenly. A search in as good an order always does. */
    static void dropNeedlessScans(List<Access> accesses) {
        int searched = -1;
        for (Access access : accesses) {
            searched = access.isSearch ? Math.max(searched, access.sortedTerms) : searched;
        }
        for (int i = accesses.size() - 1; i >= 0; i--) {
            if (!accesses.get(i).isSearch && accesses.get(i).sortedTerms <= searched) {
                accesses.remove(i);
            }
        }
    }

    /** A search that meets the same terms, and has the wanted order too, never reads more and may stop at once. */
    static void dropNeedlessSorts(List<Access> accesses, int orderTerms) {
        for (int i = accesses.size() - 1; i >= 0; i--) {
            PathAccess access = (PathAccess) accesses.get(i);
            boolean needless = false;
            for (Access other : access.isSearch && access.sortedTerms < orderTerms ? accesses : List.<Access>of()) {
                needless |= other.sortedTerms == orderTerms && ((PathAccess) other).readsNoMoreThan(access);
            }
            if (needless) {
                accesses.remove(i);
            }
        }
    }
}
