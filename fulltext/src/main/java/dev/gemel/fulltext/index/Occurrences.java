package dev.gemel.fulltext.index;

/** The rows that have a term, or any term with some prefix. */
public abstract class Occurrences extends RowCursor {
    /** Lets it pass over the rows in which the filter takes none of its places. */
    public void prefer(PlaceFilter filter) {}

    /** How often it is in the current row. */
    public abstract int frequency();

    /** The current row has at least this many tokens. */
    public abstract int leastLength();

    /** Adds its places in the current row to an empty list. */
    public abstract void readPlaces(Places into);
}
