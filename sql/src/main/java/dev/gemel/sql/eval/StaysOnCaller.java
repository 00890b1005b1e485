package dev.gemel.sql.eval;

/** Thrown where part of a query turns out not to be fit for a worker. The statement's own thread then does it all. */
public final class StaysOnCaller extends RuntimeException {
    public StaysOnCaller() {
        super(null, null, false, false);
    }
}
