package dev.gemel.fulltext.query;

import dev.gemel.fulltext.index.Places;
import java.util.Collections;
import java.util.List;

/** NEAR. In a row that matches, each phrase is left with only the places that are near the others. */
final class NearCursor extends Node {
    private final PhraseCursor[] phrases;
    private final int distance;

    // By phrase: its places, the one being looked at, and how many have been kept.
    private final Places[] places;
    private final int[] at;
    private final int[] kept;

    NearCursor(PhraseCursor[] phrases, int distance) {
        super(phrases);
        this.phrases = phrases;
        this.distance = distance;
        places = new Places[phrases.length];
        at = new int[phrases.length];
        kept = new int[phrases.length];
    }

    @Override
    protected boolean move(long target) {
        return moveTogether(target);
    }

    @Override
    boolean accepts() {
        for (int i = 0; i < phrases.length; i++) {
            places[i] = phrases[i].places();
            at[i] = 0;
            kept[i] = 0;
        }
        for (boolean more = gather(); more; more = moveOn() && gather()) {
            for (int i = 0; i < phrases.length; i++) {
                long place = places[i].get(at[i]);
                if (kept[i] == 0 || places[i].get(kept[i] - 1) != place) {
                    places[i].set(kept[i]++, place);
                }
            }
        }
        for (int i = 0; i < phrases.length; i++) {
            places[i].truncate(kept[i]);
        }
        return kept[0] > 0;
    }

    /** Moves the phrases on until each ends near enough to the start of the last. */
    private boolean gather() {
        long last = places[0].get(at[0]);
        for (int settled = 0, i = 0; settled < phrases.length; i = i + 1 == phrases.length ? 0 : i + 1) {
            while (places[i].get(at[i]) < last - phrases[i].length() - distance) {
                if (++at[i] == places[i].size()) {
                    return false;
                }
            }
            settled = places[i].get(at[i]) > last ? 1 : settled + 1;
            last = Math.max(last, places[i].get(at[i]));
        }
        return true;
    }

    /** Moves the phrase whose next place comes first. */
    private boolean moveOn() {
        int first = -1;
        for (int i = 0; i < phrases.length; i++) {
            if (at[i] + 1 < places[i].size()
                    && (first < 0 || places[i].get(at[i] + 1) < places[first].get(at[first] + 1))) {
                first = i;
            }
        }
        if (first >= 0) {
            at[first]++;
        }
        return first >= 0;
    }

    @Override
    void addPhrases(List<PhraseCursor> into) {
        Collections.addAll(into, phrases);
    }
}
