package dev.gemel.hibernate;

import jakarta.persistence.TemporalType;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.TemporalAccessor;
import java.util.Calendar;
import java.util.Date;
import java.util.TimeZone;
import org.hibernate.QueryTimeoutException;
import org.hibernate.boot.model.FunctionContributions;
import org.hibernate.boot.model.TypeContributions;
import org.hibernate.cfg.MappingSettings;
import org.hibernate.community.dialect.SQLiteDialect;
import org.hibernate.dialect.DatabaseVersion;
import org.hibernate.dialect.sequence.SequenceSupport;
import org.hibernate.dialect.unique.UniqueDelegate;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolutionInfo;
import org.hibernate.exception.ConstraintViolationException;
import org.hibernate.exception.ConstraintViolationException.ConstraintKind;
import org.hibernate.exception.spi.SQLExceptionConversionDelegate;
import org.hibernate.query.common.TemporalUnit;
import org.hibernate.query.sqm.IntervalType;
import org.hibernate.query.sqm.produce.function.FunctionParameterType;
import org.hibernate.service.ServiceRegistry;
import org.hibernate.sql.ast.spi.SqlAppender;
import org.hibernate.type.SqlTypes;
import org.hibernate.type.StandardBasicTypes;
import org.hibernate.type.descriptor.jdbc.JdbcType;
import org.hibernate.type.descriptor.jdbc.spi.JdbcTypeRegistry;
import org.hibernate.type.spi.TypeConfiguration;
import org.jspecify.annotations.Nullable;

/** SQLite's dialect with constraints, sequences that do not wait for their own transaction, and exact dates. */
@SuppressWarnings("deprecation") // Hibernate's interface still speaks in TemporalType
public class GemelDialect extends SQLiteDialect {
    private final UniqueDelegate uniqueKeys = new UniqueIndexes(this);
    private final SequenceSupport sequences = new CounterTables();
    private final JdbcType nativeTimestamps = new NativeTimestamps();

    /** Null for {@code utc_text}. With sqlite-jdbc's classes, values are bound as by the dialect that wrote the rows. */
    private final @Nullable StoredDates stored;

    public GemelDialect() {
        super(DatabaseVersion.make(3, 54));
        stored = null;
    }

    public GemelDialect(DialectResolutionInfo info) {
        super(info);
        stored = StoredDates.of(info.getDatabaseMetadata());
    }

    @Override
    protected void initDefaultProperties() {
        super.initDefaultProperties();
        // CounterTables explains why.
        getDefaultProperties().setProperty(MappingSettings.PREFERRED_POOLED_OPTIMIZER, "none");
    }

    @Override
    public SequenceSupport getSequenceSupport() {
        return sequences;
    }

    @Override
    public String getQuerySequencesString() {
        return CounterTables.LISTING;
    }

    @Override
    public UniqueDelegate getUniqueDelegate() {
        return uniqueKeys;
    }

    @Override
    public boolean hasAlterTable() {
        return true;
    }

    @Override
    public boolean dropConstraints() {
        return true;
    }

    @Override
    public String getDropForeignKeyString() {
        return "drop constraint";
    }

    @Override
    public String getAddForeignKeyConstraintString(
            String name, String[] columns, String parent, String[] parentColumns, boolean toPrimaryKey) {
        return getAddForeignKeyConstraintString(
                name,
                "foreign key (" + String.join(", ", columns) + ") references " + parent + " ("
                        + String.join(", ", parentColumns) + ")");
    }

    @Override
    public boolean supportsCommentOn() {
        return false;
    }

    /** Every integer column holds 64 bits, and an identity column must be declared INTEGER whatever its Java type. */
    @Override
    public boolean equivalentTypes(int first, int second) {
        return super.equivalentTypes(first, second) || (SqlTypes.isIntegral(first) && SqlTypes.isIntegral(second));
    }

    @Override
    public void contributeTypes(TypeContributions contributions, ServiceRegistry registry) {
        super.contributeTypes(contributions, registry);
        if (stored == null) {
            contributions.contributeJdbcType(new Timestamps());
        }
    }

    @Override
    public JdbcType resolveSqlTypeDescriptor(
            String typeName, int typeCode, int precision, int scale, JdbcTypeRegistry registry) {
        return stored == null && typeCode == SqlTypes.TIMESTAMP
                ? nativeTimestamps
                : super.resolveSqlTypeDescriptor(typeName, typeCode, precision, scale, registry);
    }

    @Override
    public void initializeFunctionRegistry(FunctionContributions contributions) {
        super.initializeFunctionRegistry(contributions);
        TypeConfiguration types = contributions.getTypeConfiguration();
        contributions
                .getFunctionRegistry()
                .registerBinaryTernaryPattern(
                        "locate",
                        types.getBasicTypeRegistry().resolve(StandardBasicTypes.INTEGER),
                        "instr(?2,?1)",
                        "(instr(substr(?2,?3),?1)+(instr(substr(?2,?3),?1)>0)*((?3)-1))",
                        FunctionParameterType.STRING,
                        FunctionParameterType.STRING,
                        FunctionParameterType.INTEGER,
                        types);
        contributions
                .getFunctionRegistry()
                .registerPattern(
                        "format",
                        onText("strftime(?2,?1)", "?1"),
                        types.getBasicTypeRegistry().resolve(StandardBasicTypes.STRING));
    }

    @Override
    public SQLExceptionConversionDelegate buildSQLExceptionConversionDelegate() {
        SQLExceptionConversionDelegate byResultCode = super.buildSQLExceptionConversionDelegate();
        return (cause, message, sql) -> {
            String state = String.valueOf(cause.getSQLState());
            String kind = switch (state) {
                case "23505" -> "UNIQUE";
                case "23502" -> "NOT_NULL";
                case "23503" -> "FOREIGN_KEY";
                case "23514" -> "CHECK";
                default -> null;
            };
            if (kind != null) {
                String name = getViolatedConstraintNameExtractor().extractConstraintName(cause);
                return new ConstraintViolationException(message, cause, sql, kindNamed(kind), name);
            }
            return state.equals("57014")
                    ? new QueryTimeoutException(message, cause, sql)
                    : byResultCode.convert(cause, message, sql);
        };
    }

    /** Hibernate 6 has only UNIQUE and OTHER. */
    private static ConstraintKind kindNamed(String name) {
        for (ConstraintKind kind : ConstraintKind.values()) {
            if (kind.name().equals(name)) {
                return kind;
            }
        }
        return ConstraintKind.OTHER;
    }

    @Override
    public String extractPattern(TemporalUnit unit) {
        return extraction(unit.name());
    }

    final String extraction(String unit) {
        if (stored != null && unit.equals("EPOCH")) {
            return "unixepoch(" + stored.toText("?2") + ",'utc')";
        }
        return onText(DateSql.extract(unit), "?2");
    }

    @Override
    @SuppressWarnings("removal") // no other method does this job yet
    public String timestampaddPattern(TemporalUnit unit, TemporalType type, IntervalType interval) {
        return addition(unit.name(), type);
    }

    final String addition(String unit, TemporalType type) {
        return stored == null
                ? DateSql.add(unit, type)
                : stored.fromText(onText(DateSql.add(unit, TemporalType.TIMESTAMP), "?3"));
    }

    @Override
    public String timestampdiffPattern(TemporalUnit unit, TemporalType from, TemporalType to) {
        return difference(unit.name());
    }

    final String difference(String unit) {
        return onText(onText(DateSql.difference(unit), "?2"), "?3");
    }

    /** Makes a pattern that expects text as one of its arguments take a stored date. */
    private String onText(String pattern, String argument) {
        return stored == null ? pattern : pattern.replace(argument, stored.toText(argument));
    }

    @Override
    public String currentTimestamp() {
        return stored == null ? super.currentTimestamp() : currentLocalTimestamp();
    }

    @Override
    public String currentTimestampWithTimeZone() {
        // As text, an instant is in UTC.
        return stored != null && stored.dateClass().equals("text") ? stored.fromText("'now'") : currentTimestamp();
    }

    @Override
    public String currentTime() {
        return stored == null ? super.currentTime() : currentLocalTime();
    }

    @Override
    public String currentLocalTimestamp() {
        return stored == null ? "datetime('now','localtime')" : stored.fromText("datetime('now','localtime','subsec')");
    }

    @Override
    public String currentLocalTime() {
        return stored == null ? "time('now','localtime')" : stored.fromText("'1970-01-01 '||time('now','localtime')");
    }

    @Override
    public String currentDate() {
        return stored == null ? "date('now','localtime')" : stored.fromText("date('now','localtime')");
    }

    @Override
    public void appendDateTimeLiteral(SqlAppender sql, TemporalAccessor value, TemporalType type, TimeZone zone) {
        sql.appendSql(stored == null ? DateSql.literal(value, type) : stored.literal(value));
    }

    /** As the driver binds them: a timestamp in UTC, a date or a time as it reads in the JVM's zone. */
    @Override
    @SuppressWarnings("JavaUtilDate") // given by Hibernate
    public void appendDateTimeLiteral(SqlAppender sql, Date value, TemporalType type, TimeZone zone) {
        Timestamp moment = value instanceof Timestamp exact ? exact : new Timestamp(value.getTime());
        TemporalAccessor fields = type == TemporalType.TIMESTAMP
                ? moment.toInstant()
                : LocalDateTime.ofInstant(moment.toInstant(), ZoneId.systemDefault());
        sql.appendSql(stored == null ? DateSql.literal(fields, type) : stored.literal(moment, TimeZone.getDefault()));
    }

    @Override
    public void appendDateTimeLiteral(SqlAppender sql, Calendar value, TemporalType type, TimeZone zone) {
        appendDateTimeLiteral(sql, value.getTime(), type, zone);
    }
}
