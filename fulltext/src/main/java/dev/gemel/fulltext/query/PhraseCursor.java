package dev.gemel.fulltext.query;

import dev.gemel.fulltext.index.Occurrences;
import dev.gemel.fulltext.index.PlaceFilter;
import dev.gemel.fulltext.index.Places;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows that have a phrase, and the places where it starts in the current one. */
public final class PhraseCursor extends Node {
    private final int number;
    private final Occurrences[] words;
    private final @Nullable PlaceFilter filter;

    /** Whether any row that has its one word matches, so that places are read only if someone asks. */
    private final boolean plain;

    private final Places places = new Places();
    private final Places following = new Places();
    private boolean placesRead;

    PhraseCursor(int number, Occurrences[] words, @Nullable PlaceFilter filter) {
        super(words);
        this.number = number;
        this.words = words;
        this.filter = filter;
        plain = words.length == 1 && filter == null;
        if (filter != null && words.length == 1) {
            words[0].prefer(filter);
        }
    }

    /** Its position among the query's phrases. */
    public int number() {
        return number;
    }

    /** The number of its tokens. */
    public int length() {
        return words.length;
    }

    /** The current row has at least this many tokens. */
    public int leastRowLength() {
        return words[0].leastLength();
    }

    public int frequency() {
        return placesRead ? places.size() : words[0].frequency();
    }

    public Places places() {
        if (!placesRead) {
            accepts();
        }
        return places;
    }

    @Override
    protected boolean move(long target) {
        placesRead = false;
        return plain ? words[0].seek(target) && found(words[0].key()) : moveTogether(target);
    }

    @Override
    public long count() {
        return plain ? words[0].count() : super.count();
    }

    @Override
    boolean accepts() {
        placesRead = true;
        places.truncate(0);
        words[0].readPlaces(places);
        if (filter != null) {
            int kept = 0;
            for (int i = 0; i < places.size(); i++) {
                long place = places.get(i);
                if (filter.takes(place)) {
                    places.set(kept++, place);
                }
            }
            places.truncate(kept);
        }
        for (int i = 1; i < words.length && places.size() > 0; i++) {
            keepFollowedBy(i);
        }
        return places.size() > 0;
    }

    private void keepFollowedBy(int word) {
        following.truncate(0);
        words[word].readPlaces(following);
        int kept = 0;
        for (int i = 0, j = 0; i < places.size() && j < following.size(); ) {
            long gap = following.get(j) - places.get(i) - word;
            if (gap == 0) {
                places.set(kept++, places.get(i));
            }
            i += gap >= 0 ? 1 : 0;
            j += gap <= 0 ? 1 : 0;
        }
        places.truncate(kept);
    }

    @Override
    void addPhrases(List<PhraseCursor> into) {
        into.add(this);
    }
}
