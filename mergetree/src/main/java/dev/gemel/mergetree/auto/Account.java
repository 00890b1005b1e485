package dev.gemel.mergetree.auto;

/**
 * How much the other mode would have saved on one tree lately, over all of a JVM's connections. The balance never falls
 * below zero, so a long time in the right mode does not delay a change. A change is made once the balance would have paid
 * for it, so even a load that turns at the worst moments costs a bounded multiple of the better mode.
 */
public final class Account {

    /** The stake for blind writes doubles each time that they prove not to be worth it. */
    private static final int MAX_DOUBLINGS = 8;

    private final long stake;

    // Guarded by this.
    private boolean blind;
    private long balance;

    /** What blind writes have saved since they were chosen, less what reads have lost. */
    private long profit;

    private int doublings;

    /** The balance at which a fold is worth another look. */
    private long foldPrice;

    Account(long stake) {
        this.stake = stake;
    }

    /**
     * Takes in some work, and returns whether the other mode may now be due: blind writes, or else a {@linkplain
     * #paysForFold fold}.
     *
     * @param nowBlind whether the tree's automatic writes are blind
     */
    public synchronized boolean add(boolean nowBlind, long saving, long tax) {
        if (nowBlind != blind) {
            if (blind) {
                doublings = profit < 0 ? Math.min(MAX_DOUBLINGS, doublings + 1) : 0;
            }
            blind = nowBlind;
            balance = 0;
            profit = 0;
            foldPrice = stake;
        }
        profit += saving - tax;
        balance = Math.max(0, balance + (blind ? tax - saving : saving - tax));
        return balance > (blind ? foldPrice : stake << doublings);
    }

    /** For a change that was due, and was turned down. */
    public synchronized void startOver() {
        balance = 0;
    }

    /** Whether reads have lost what a fold costs. If not, {@link #add} says nothing until they have. */
    public synchronized boolean paysForFold(long price) {
        foldPrice = Math.max(stake, price);
        boolean pays = blind && balance > foldPrice;
        profit -= pays ? price : 0;
        return pays;
    }
}
