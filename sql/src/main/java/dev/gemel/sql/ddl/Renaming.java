package dev.gemel.sql.ddl;

import dev.gemel.sql.Setting;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.ForeignKey;
import dev.gemel.sql.catalog.Index;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.catalog.Trigger;
import dev.gemel.sql.runtime.SmallTable;
import dev.gemel.sql.runtime.Switch;
import dev.gemel.sql.syntax.CreateTrigger;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;

/** Renames a table or column in every definition that mentions it, and checks that they all still make sense. */
final class Renaming {
    /** Words that can name a column, but mean something else where an expression begins. */
    private static final Set<String> STARTS_OF_EXPRESSIONS =
            Set.of("with", "cast", "raise", "current_date", "current_time", "current_timestamp");
    /** The replacements in one definition's text. */
    private static class Edits implements Mentions {
        private final TreeMap<Integer, Name> spans = new TreeMap<>();

        final void replace(Name name, String replacement) {
            spans.put(name.span().start(), new Name(replacement, name.quote(), name.span()));
        }

        /** Applies the replacements, and forgets them. */
        final String apply(String sql) {
            StringBuilder text = new StringBuilder(sql);
            for (Name edit : spans.descendingMap().values()) {
                int end = edit.span().end();
                // A quote right after the new closing one would read as an escape.
                boolean touches = end < sql.length()
                        && edit.text().endsWith(sql.substring(end, end + 1))
                        && "'\"".indexOf(sql.charAt(end)) >= 0;
                text.replace(edit.span().start(), end, touches ? edit.text() + " " : edit.text());
            }
            spans.clear();
            return text.toString();
        }
    }

    private final Schemas schemas;
    private final Table table;
    private final boolean legacy;

    /** The name that the table has in the catalog by now. */
    private String tableName;

    Renaming(Schemas schemas, Table table) {
        this.schemas = schemas;
        this.table = table;
        this.tableName = table.name();
        this.legacy = schemas.state().isOn(Switch.LEGACY_ALTER_TABLE);
    }

    void renameTable(String to) {
        Schema schema = schemas.catalog().schema(table.schema());
        if (schema.table(to) != null || schema.view(to) != null || schema.index(to) != null) {
            throw SqlException.error("there is already another table or index with this name: " + to);
        }
        Placement.checkNotReserved(to);
        Edits edits = new Edits() {
            @Override
            public void table(Table mentioned, Name name) {
                if (isTarget(mentioned)) {
                    replace(name, Names.quote(to));
                }
            }
        };
        for (SchemaId schemaId : affected()) {
            for (Entry entry : entries(schemaId, false)) {
                Entry edited = legacy ? editAsLegacy(schemaId, entry, edits, to) : edit(schemaId, entry, edits);
                update(schemaId, entry, belongs(schemaId, entry) ? edited.withNames(nameAfter(entry, to), to) : edited);
            }
        }
        renameSystemRows(to);
        publish();
        tableName = to;
        if (!legacy) {
            check(" after rename", QueryNames.Strictness.STRICT);
        }
    }

    /** With {@code legacy_alter_table}, views, triggers' bodies and (unless enforced) foreign keys are left as they are. */
    private Entry editAsLegacy(SchemaId schemaId, Entry entry, Edits edits, String to) {
        String sql = entry.sql();
        if (sql != null && belongs(schemaId, entry) && entry.syntax(Statement.class) instanceof CreateTrigger trigger) {
            return entry.withSql(SqlText.replace(sql, trigger.table().name().span(), Names.quote(to)));
        }
        boolean child = entry.is(Entry.TABLE) && schemas.state().settings().enabled(Setting.FOREIGN_KEYS);
        return child || belongs(schemaId, entry) ? edit(schemaId, entry, edits) : entry;
    }

    private boolean belongs(SchemaId schemaId, Entry entry) {
        Trigger trigger =
                entry.is(Entry.TRIGGER) ? schemas.catalog().schema(schemaId).trigger(entry.name()) : null;
        return (trigger == null ? schemaId.equals(table.schema()) : trigger.isOn(table.schema()))
                && Names.same(entry.tableName(), table.name());
    }

    private String nameAfter(Entry entry, String to) {
        return entry.is(Entry.TABLE) ? to : entry.sql() == null ? automaticName(entry.name(), to) : entry.name();
    }

    private static String automaticName(String index, String tableName) {
        return TableDefinition.AUTOMATIC_INDEX + tableName + index.substring(index.lastIndexOf('_'));
    }

    private void renameSystemRows(String to) {
        SmallTable sequence = schemas.rowsOf(table.schema(), Schema.SEQUENCE);
        if (sequence != null) {
            sequence.rename(0, table.name(), to);
        }
        SmallTable statistics = schemas.rowsOf(table.schema(), Schema.STATISTICS);
        if (statistics != null) {
            schemas.stored(table.schema()).statisticsChanged();
            statistics.rename(0, table.name(), to);
            statistics.rename(1, table.name(), to);
            for (Index index : table.indexes()) {
                if (index.sql() == null) {
                    statistics.rename(1, index.name(), automaticName(index.name(), to));
                }
            }
        }
    }

    void renameColumn(String from, Name to) {
        if (table.columnIndex(to.text()) >= 0 && !Names.same(from, to.text())) {
            throw SqlException.error("error in table " + table.name() + " after rename: duplicate column name: " + to);
        }
        quoteStrings();
        boolean bare = to.quote() == 0 && !STARTS_OF_EXPRESSIONS.contains(Names.fold(to.text()));
        editAll(
                new Edits() {
                    @Override
                    public void column(Table mentioned, Name name) {
                        if (isTarget(mentioned) && Names.same(name.text(), from)) {
                            replace(name, name.quote() == 0 && bare ? to.text() : Names.quote(to.text()));
                        }
                    }
                },
                false);
        check(" after rename", QueryNames.Strictness.NO_STRINGS);
    }

    /** Puts strings in single quotes, so that a change of columns cannot turn a string into a name, or the reverse. */
    void quoteStrings() {
        editAll(
                new Edits() {
                    @Override
                    public void string(Name name) {
                        replace(name, "'" + name.text().replace("'", "''") + "'");
                    }
                },
                true);
    }

    /** Fails if any definition names what does not exist. */
    void check(String when, QueryNames.Strictness strictness) {
        for (SchemaId schemaId : affected()) {
            for (Entry entry : entries(schemaId, false)) {
                walk(schemaId, entry, when, strictness, Mentions.IGNORED);
            }
        }
    }

    /**
     * The entries that can mention the table, and those that can have mistakes which ALTER must report: every view and
     * trigger. With {@code quoting}, also all that can hold a string in double quotes.
     */
    private List<Entry> entries(SchemaId schemaId, boolean quoting) {
        Schema schema = schemas.catalog().schema(schemaId);
        Set<String> related = new HashSet<>(Set.of(Names.fold(tableName)));
        for (ForeignKey key : schema.referencesTo(tableName)) {
            related.add(Names.fold(key.childTable()));
        }
        List<Entry> entries = new ArrayList<>();
        for (Entry entry : schemas.stored(schemaId).entries()) {
            if (entry.treeId() == 0
                    || related.contains(Names.fold(entry.tableName()))
                    || (quoting && entry.sql() != null && entry.text().indexOf('"') >= 0)) {
                entries.add(entry);
            }
        }
        return entries;
    }

    private void editAll(Edits edits, boolean quoting) {
        for (SchemaId schemaId : affected()) {
            for (Entry entry : entries(schemaId, quoting)) {
                update(schemaId, entry, edit(schemaId, entry, edits));
            }
        }
        publish();
    }

    private Entry edit(SchemaId schemaId, Entry entry, Edits edits) {
        walk(schemaId, entry, "", QueryNames.Strictness.STRICT, edits);
        String sql = entry.sql();
        return sql == null ? entry : entry.withSql(edits.apply(sql));
    }

    private void update(SchemaId schemaId, Entry before, Entry after) {
        if (!after.equals(before)) {
            schemas.stored(schemaId).replace(before, after);
        }
    }

    private void walk(
            SchemaId schemaId, Entry entry, String when, QueryNames.Strictness strictness, Mentions mentions) {
        String object = entry.type() + " " + entry.name();
        String sql = entry.sql();
        try {
            if (sql != null) {
                schemas.walk(schemaId, object, entry.syntax(Statement.class), strictness, mentions);
            }
        } catch (SqlException e) {
            throw new SqlException(SqlException.Kind.ERROR, "error in " + object + when + ": " + e.getMessage(), e);
        }
    }

    private void publish() {
        for (SchemaId schemaId : affected()) {
            schemas.publish(schemaId);
        }
    }

    /** The stores, as whether each is the temporary one, whose definitions can mention the table. */
    private List<SchemaId> affected() {
        return !table.schema().isTemp() && SchemaChange.hasTemporaryDependents(schemas.catalog())
                ? List.of(table.schema(), SchemaId.TEMP)
                : List.of(table.schema());
    }

    private boolean isTarget(Table mentioned) {
        return mentioned.schema().equals(table.schema()) && mentioned.treeId() == table.treeId();
    }
}
