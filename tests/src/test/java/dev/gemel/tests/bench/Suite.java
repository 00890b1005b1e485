package dev.gemel.tests.bench;

import static dev.gemel.tests.bench.Engine.GEMEL;
import static dev.gemel.tests.bench.Engine.H2;
import static dev.gemel.tests.bench.Engine.ROCKSDB;
import static dev.gemel.tests.bench.Engine.SQLITE;

import java.util.List;
import java.util.Locale;

/** A group of workloads that run one after another on one database. */
enum Suite {
    TABLE,
    INGEST,
    KV,
    MODES,
    TRANSACTIONS,
    CHORES,
    COMMIT,
    OPEN,
    SCAN,
    TPCH,
    SEARCH,
    FOOTPRINT;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean runsOn(Engine engine) {
        return switch (this) {
            case INGEST, KV -> engine.isGemelInSomeMode() || engine.isPeer();
            case MODES, TRANSACTIONS -> engine.isGemelInSomeMode() || engine == SQLITE;
            case TABLE, OPEN -> engine == GEMEL || engine == SQLITE || engine == H2;
            case SCAN -> (engine == GEMEL || !engine.isGemelInSomeMode()) && engine != H2 && engine != ROCKSDB;
            case CHORES, COMMIT, TPCH, SEARCH -> engine == GEMEL || engine == SQLITE;
            case FOOTPRINT -> engine == GEMEL || engine == H2;
        };
    }

    /** The names of its queries or workloads, where those can also be run alone. */
    List<String> queries() {
        return switch (this) {
            case SCAN -> ScanSuite.NAMES;
            case TPCH -> TpchSuite.NAMES;
            case SEARCH -> SearchSuite.NAMES;
            case MODES -> ModeSuite.NAMES;
            case TRANSACTIONS -> TransactionSuite.NAMES;
            case CHORES -> ChoreSuite.NAMES;
            default -> List.of();
        };
    }

    void run(Trial trial) throws Exception {
        switch (this) {
            case TABLE -> new TableSuite(trial).run();
            case INGEST -> new IngestSuite(trial).run();
            case KV -> new KeyValueSuite(trial).run();
            case MODES -> new ModeSuite(trial).run();
            case TRANSACTIONS -> new TransactionSuite(trial).run();
            case CHORES -> new ChoreSuite(trial).run();
            case COMMIT -> new CommitSuite(trial).run();
            case OPEN -> new SmallDatabaseSuite(trial).coldStart();
            case SCAN -> new ScanSuite(trial).run();
            case TPCH -> new TpchSuite(trial).run();
            case SEARCH -> new SearchSuite(trial).run();
            case FOOTPRINT -> new SmallDatabaseSuite(trial).footprint();
        }
    }

    /** Whether it only reads its database, which can then be kept for another run. */
    boolean onlyReads() {
        return this == SCAN || this == TPCH;
    }
}
