package dev.gemel.mergetree.auto;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The accounts of a database's trees, and which of them the background should look at. Any thread may use it. */
public final class Accounts {
    public final Thresholds thresholds;
    private final Map<Long, Account> byTree = new ConcurrentHashMap<>();
    private final Set<Long> taxed = ConcurrentHashMap.newKeySet();

    public Accounts(Thresholds thresholds) {
        this.thresholds = thresholds;
    }

    public Account of(Long tree) {
        Account account = byTree.get(tree);
        if (account == null) {
            Account fresh = new Account(thresholds.stakeNanos());
            account = Objects.requireNonNullElse(byTree.putIfAbsent(tree, fresh), fresh);
        }
        return account;
    }

    public void forget(Long tree) {
        byTree.remove(tree);
    }

    /** Notes that a tree may be due for a fold, and returns whether that is news. */
    public boolean markTaxed(Long tree) {
        return taxed.add(tree);
    }

    /** The set itself, for the background to take trees from. */
    public Set<Long> taxed() {
        return taxed;
    }
}
