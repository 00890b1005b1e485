package dev.gemel.sql.system;

import dev.gemel.mergetree.SegmentStatus;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.TreeStatus;
import dev.gemel.mergetree.Version;
import dev.gemel.pager.background.BackgroundFailures;
import dev.gemel.pager.memory.MemoryBudget;
import dev.gemel.pager.memory.MemoryUse;
import dev.gemel.pager.txn.LogStatus;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.ModeOption;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.VirtualDefinition;
import dev.gemel.sql.command.StoredRows;
import dev.gemel.sql.function.TableFunction;
import dev.gemel.sql.runtime.ListingFunction;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.storage.TreeMode;
import dev.gemel.sql.table.VirtualTable;
import dev.gemel.sql.value.Value;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The {@code gemel_} tables, which show where the main database's data is, and what the JVM does for it. */
public final class StorageTables {
    private record NamedTree(String name, String tableName, Tree tree, ModeOption declared) {}

    private StorageTables() {}

    /** Takes a name in lower case; null if there is no such table. */
    public static @Nullable TableFunction find(SessionState state, String name) {
        return switch (name) {
            case "gemel_trees" ->
                table(
                        "name table_name write_mode segments compression btree_pages memory_bytes levels"
                                + " segment_bytes segment_entries backlog_bytes write_amplification read_amplification"
                                + " declared_mode reason",
                        rows -> trees(state, rows));
            case "gemel_segments" ->
                table(
                        "name table_name level age first_page pages entries deletes raw_bytes stored_bytes",
                        rows -> segments(state, rows));
            case "gemel_wal" ->
                table(
                        "region first_position first_slot frames state laps checkpointed first_recover file_bytes"
                                + " background_error",
                        rows -> log(state, rows));
            case "gemel_versions" -> table("name epoch created", rows -> versions(state, rows));
            case "gemel_background" -> table("work error attempts since", rows -> failures(state, rows));
            case "gemel_memory" -> table("name used_bytes limit_bytes", StorageTables::memory);
            default -> null;
        };
    }

    private static TableFunction table(String columns, Consumer<StoredRows> fill) {
        return new ListingFunction(List.of(columns.split(" ", -1)), List.of(), (arguments, rows) -> fill.accept(rows));
    }

    private static List<NamedTree> all(SessionState state) {
        List<NamedTree> trees = new ArrayList<>();
        for (Table table : state.engine().catalog().main().tables()) {
            trees.add(new NamedTree(
                    table.name(),
                    table.name(),
                    state.tree(SchemaId.MAIN, table.treeId()),
                    table.options().writeMode()));
            for (int i = 1; i < table.treeCount(); i++) {
                VirtualDefinition.Part part = VirtualTable.of(table).parts().get(i);
                trees.add(new NamedTree(
                        table.name() + "_" + part.name(),
                        table.name(),
                        state.tree(SchemaId.MAIN, table.treeId() + i),
                        part.writeMode()));
            }
            for (int i = table.indexes().size() - 1; i >= 0; i--) {
                Index index = table.indexes().get(i);
                trees.add(new NamedTree(
                        index.name(),
                        table.name(),
                        state.tree(SchemaId.MAIN, index.treeId()),
                        index.options().writeMode()));
            }
        }
        return trees;
    }

    private static void trees(SessionState state, StoredRows rows) {
        for (NamedTree each : all(state)) {
            TreeStatus status = each.tree().status();
            TreeMode mode = TreeMode.of(each.tree(), each.declared());
            rows.add(
                    each.name(),
                    each.tableName(),
                    mode.name(),
                    status.segments(),
                    Names.fold(status.compression().name()),
                    status.btreePages(),
                    status.memoryBytes(),
                    status.levels(),
                    status.segmentBytes(),
                    status.segmentEntries(),
                    status.backlogBytes(),
                    new Value().setDouble(status.writeAmplification()),
                    status.readAmplification(),
                    Names.fold(each.declared().name()),
                    mode.reason());
        }
    }

    private static void segments(SessionState state, StoredRows rows) {
        for (NamedTree each : all(state)) {
            for (SegmentStatus segment : each.tree().segments()) {
                rows.add(
                        each.name(),
                        each.tableName(),
                        segment.level(),
                        segment.age(),
                        segment.firstPage(),
                        segment.pages(),
                        segment.entries(),
                        segment.deletes(),
                        segment.rawBytes(),
                        segment.storedBytes());
            }
        }
    }

    private static void log(SessionState state, StoredRows rows) {
        LogStatus log = state.stores().main().logStatus();
        Throwable failure = state.stores().main().backgroundFailure();
        for (LogStatus.Run region : List.of(log.a(), log.b(), log.c())) {
            rows.add(
                    String.valueOf((char) ('A' + rows.size())),
                    region.firstPosition(),
                    region.firstSlot(),
                    region.frames(),
                    log.state(),
                    log.laps(),
                    log.checkpointed(),
                    log.firstRecover(),
                    log.fileBytes(),
                    failure == null ? null : failure.toString());
        }
    }

    private static void versions(SessionState state, StoredRows rows) {
        for (Version version : state.transaction(SchemaId.MAIN).versions()) {
            rows.add(version.name(), version.epoch(), dateTime(version.createdUnixMillis()));
        }
    }

    private static void failures(SessionState state, StoredRows rows) {
        for (BackgroundFailures.Failure failure :
                state.stores().main().backgroundFailures().list()) {
            rows.add(
                    withTreeNamed(state, failure.work()),
                    failure.cause().toString(),
                    failure.attempts(),
                    dateTime(failure.sinceUnixMillis()));
        }
    }

    /** The store knows a table or index only by its number, as in "merge of tree 5". */
    private static String withTreeNamed(SessionState state, String work) {
        for (NamedTree each : all(state)) {
            if (work.equals("merge of tree " + each.tree().id())) {
                return "merge of " + each.name();
            }
        }
        return work;
    }

    private static void memory(StoredRows rows) {
        long total = 0;
        for (MemoryUse use : MemoryUse.values()) {
            long used = MemoryBudget.usedBytes(use);
            rows.add(Names.fold(use.name()), used, MemoryBudget.roomBytes(use));
            total += used;
        }
        rows.add("total", total, MemoryBudget.limitBytes());
    }

    private static String dateTime(long unixMillis) {
        return Instant.ofEpochSecond(unixMillis / 1000)
                .toString()
                .replace('T', ' ')
                .replace("Z", "");
    }
}
