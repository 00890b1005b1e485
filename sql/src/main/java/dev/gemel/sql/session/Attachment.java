package dev.gemel.sql.session;

import dev.gemel.sql.DateSettings;
import dev.gemel.sql.FileUri;
import dev.gemel.sql.Setting;
import dev.gemel.sql.Settings;
import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Schema;
import dev.gemel.sql.catalog.SchemaId;
import dev.gemel.sql.ddl.Schemas;
import dev.gemel.sql.runtime.Program;
import dev.gemel.sql.runtime.SessionState;
import dev.gemel.sql.runtime.StoredDates;
import dev.gemel.sql.runtime.Stores;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.value.Value;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.function.Predicate;

/** ATTACH and DETACH. Neither is a part of the transaction, so a rollback does not undo it. */
final class Attachment extends Program {
    private final SessionState state;
    private final Schemas schemas;
    private final Transactions transactions;
    private final Predicate<SchemaId> hasOpenRows;
    private final Statement statement;
    private final Value[] parameters;
    private List<String> warnings = List.of();

    Attachment(Programs programs, Statement statement, Value[] parameters) {
        this.state = programs.state;
        this.schemas = programs.schemas;
        this.transactions = programs.transactions;
        this.hasOpenRows = programs::hasOpenRows;
        this.statement = statement;
        this.parameters = parameters;
    }

    static boolean handles(Statement statement) {
        return statement instanceof Statement.Attach || statement instanceof Statement.Detach;
    }

    @Override
    public Access access() {
        return Access.NONE;
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public void start() {
        if (statement instanceof Statement.Attach attach) {
            if (attach.key() != null && !text(attach.key()).isEmpty()) {
                throw SqlException.unsupported("encryption");
            }
            attach(text(attach.file()), text(attach.name()));
        } else {
            detach(text(((Statement.Detach) statement).name()));
        }
    }

    /** As in SQLite, NULL is the empty text. */
    private String text(Expression expression) {
        return Control.evaluate(state, transactions, expression, parameters).asString();
    }

    private void attach(String file, String name) {
        if (schemas.catalog().schema(name) != null) {
            throw SqlException.error("database " + name + " is already in use");
        }
        Address address = file.startsWith(FileUri.SCHEME) ? Address.ofUri(file) : new Address(file, false);
        Settings settings = address.readOnly() ? state.settings().with(Setting.READ_ONLY, "true") : state.settings();
        SchemaId id;
        try {
            id = state.stores().attach(name, address.location(), settings);
        } catch (InvalidPathException e) {
            throw new SqlException(SqlException.Kind.CANNOT_OPEN, "unable to open database: " + e.getMessage(), e);
        }
        schemas.attach(id);
        try {
            transactions.watchWaits(state.stores().get(id));
            boolean fresh = transactions.enter();
            try {
                checkDates(schemas.refresh().schema(id));
            } finally {
                transactions.leaveUnread(fresh);
            }
        } catch (RuntimeException | Error e) {
            remove(id);
            throw e;
        }
    }

    /** Dates are bound in one form for the whole connection, and would compare wrongly with those of another. */
    private void checkDates(Schema schema) {
        DateSettings own = new StoredDates(state.stores().get(schema.id())).read();
        DateSettings bound = new StoredDates(state.stores().main()).read().orElse(state.settings());
        warnings = List.of();
        for (Setting key : DateSettings.KEYS) {
            if (!own.get(key).equals(bound.get(key)) && !schema.tables().isEmpty() && warnings.isEmpty()) {
                String difference = key.key() + " is " + own.get(key) + " in the database " + schema.name()
                        + ", but dates are bound as the main one has it: " + bound.get(key);
                if (own.dateClass() != null && bound.dateClass() != null) {
                    throw new SqlException(SqlException.Kind.MISMATCH, difference);
                }
                warnings = List.of(difference);
            }
        }
    }

    private void detach(String name) {
        Schema schema = schemas.catalog().schema(name);
        if (schema == null) {
            throw SqlException.error("no such database: " + name);
        } else if (!schema.id().isAttached()) {
            throw SqlException.error("cannot detach database " + name);
        } else if (state.stores().writer(schema.id()) != null || hasOpenRows.test(schema.id())) {
            throw new SqlException(SqlException.Kind.LOCKED, "database " + name + " is locked");
        }
        remove(schema.id());
    }

    private void remove(SchemaId id) {
        schemas.detach(id);
        state.stores().detach(id);
    }

    /** A location, as {@link Stores} takes it. */
    private record Address(String location, boolean readOnly) {
        private static final List<String> KEYS =
                List.of("mode=ro", "mode=rw", "mode=rwc", "mode=memory", "cache=shared", "cache=private");

        static Address ofUri(String uri) {
            String[] parts = uri.split("#", -1)[0].split("[?&]", -1);
            List<String> keys = List.of(parts).subList(1, parts.length);
            for (String key : keys) {
                if (!key.isEmpty() && !KEYS.contains(key)) {
                    throw new SqlException(
                            SqlException.Kind.UNSUPPORTED,
                            key + " is not supported in the URI of an attached database; the valid ones are "
                                    + String.join(", ", KEYS));
                }
            }
            String path = FileUri.pathOf(parts[0]);
            if (keys.contains("mode=memory") || path.equals(Stores.MEMORY)) {
                boolean shared = keys.contains("cache=shared") && !path.isEmpty();
                return new Address(shared ? Stores.SHARED_MEMORY + FileUri.SCHEME + path : Stores.MEMORY, false);
            } else if (keys.contains("mode=rw") && !new File(path).exists()) {
                throw new SqlException(
                        SqlException.Kind.CANNOT_OPEN, "unable to open database: " + path + " does not exist");
            }
            return new Address(path.startsWith(Stores.SHARED_MEMORY) ? "./" + path : path, keys.contains("mode=ro"));
        }
    }
}
