package dev.gemel.tests.bench;

import static dev.gemel.tests.bench.Engine.GEMEL;
import static dev.gemel.tests.bench.Engine.GEMEL_BTREE;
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
    COMMIT,
    OPEN,
    SCAN,
    TPCH,
    FOOTPRINT;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean runsOn(Engine engine) {
        return switch (this) {
            case INGEST, KV -> engine == GEMEL || engine == GEMEL_BTREE || engine.isPeer();
            case TABLE, OPEN -> engine == GEMEL || engine == SQLITE || engine == H2;
            case SCAN -> engine != GEMEL_BTREE && engine != H2 && engine != ROCKSDB;
            case COMMIT, TPCH -> engine == GEMEL || engine == SQLITE;
            case FOOTPRINT -> engine == GEMEL || engine == H2;
        };
    }

    /** The names of its warm queries, which can also be run alone. */
    List<String> queries() {
        return switch (this) {
            case SCAN -> ScanSuite.NAMES;
            case TPCH -> TpchSuite.NAMES;
            default -> List.of();
        };
    }

    void run(Trial trial) throws Exception {
        switch (this) {
            case TABLE -> new TableSuite(trial).run();
            case INGEST -> new IngestSuite(trial).run();
            case KV -> new KeyValueSuite(trial).run();
            case COMMIT -> new CommitSuite(trial).run();
            case OPEN -> new SmallDatabaseSuite(trial).coldStart();
            case SCAN -> new ScanSuite(trial).run();
            case TPCH -> new TpchSuite(trial).run();
            case FOOTPRINT -> new SmallDatabaseSuite(trial).footprint();
        }
    }
}
