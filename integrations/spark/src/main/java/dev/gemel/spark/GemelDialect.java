package dev.gemel.spark;

import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.connector.expressions.Expression;
import org.apache.spark.sql.connector.expressions.GeneralScalarExpression;
import org.apache.spark.sql.connector.expressions.Literal;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.jdbc.JdbcDialect;
import org.apache.spark.sql.jdbc.JdbcType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MetadataBuilder;
import scala.Option;

/** Spark's dialect for {@code jdbc:gemel:} URLs, found by {@code ServiceLoader}. */
public final class GemelDialect extends JdbcDialect {
    private static final String PREFIX = "jdbc:gemel:";
    private static final String WITHOUT_ZONE = "TIMESTAMP_NTZ";

    /** What means the same on both sides. LIKE ignores letter case here, and casts and arithmetic differ too. */
    private static final Set<String> PUSHED_DOWN =
            Set.of("=", "<>", "<=>", "<", "<=", ">", ">=", "IN", "IS_NULL", "IS_NOT_NULL", "AND", "OR", "NOT");

    private static final Map<DataType, JdbcType> COLUMN_TYPES = Map.of(
            DataTypes.BooleanType, new JdbcType("BOOLEAN", Types.BOOLEAN),
            DataTypes.ByteType, new JdbcType("TINYINT", Types.TINYINT),
            DataTypes.ShortType, new JdbcType("SMALLINT", Types.SMALLINT),
            DataTypes.TimestampNTZType, new JdbcType(WITHOUT_ZONE, Types.TIMESTAMP));

    @Override
    public boolean canHandle(String url) {
        return url.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
    }

    /** An INTEGER column holds 64 bits. */
    @Override
    public Option<DataType> getCatalystType(int sqlType, String typeName, int size, MetadataBuilder metadata) {
        if (typeName.equalsIgnoreCase(WITHOUT_ZONE)) {
            return Option.apply(DataTypes.TimestampNTZType);
        }
        return sqlType == Types.INTEGER ? Option.apply(DataTypes.LongType) : Option.empty();
    }

    @Override
    public Option<JdbcType> getJDBCType(DataType type) {
        return Option.apply(COLUMN_TYPES.get(type));
    }

    /** The driver writes a {@code Timestamp} in UTC, so this stores the fields as they read. */
    @Override
    public Timestamp convertTimestampNTZToJavaTimestamp(LocalDateTime value) {
        return Timestamp.from(value.toInstant(ZoneOffset.UTC));
    }

    @Override
    public LocalDateTime convertJavaTimestampToTimestampNTZ(Timestamp value) {
        return LocalDateTime.ofInstant(value.toInstant(), ZoneOffset.UTC);
    }

    /** Timestamps compare as text, so a literal must be spelt as the driver binds it. */
    @Override
    public Object compileValue(Object value) {
        if (value instanceof Timestamp timestamp) {
            return compileValue(timestamp.toInstant());
        } else if (value instanceof Instant instant) {
            return compileValue(LocalDateTime.ofInstant(instant, ZoneOffset.UTC));
        } else if (value instanceof LocalDateTime local) {
            String time = local.toLocalTime().toString();
            return "'" + local.toLocalDate() + " " + time + (time.length() == "00:00".length() ? ":00'" : "'");
        }
        return super.compileValue(value);
    }

    @Override
    public Option<String> compileExpression(Expression expression) {
        return meansTheSame(expression) ? super.compileExpression(expression) : Option.empty();
    }

    @Override
    public String getTruncateQuery(String table, Option<Object> cascade) {
        return "DELETE FROM " + table;
    }

    @Override
    public Option<Object> isCascadingTruncateTable() {
        return Option.apply(false);
    }

    @Override
    public boolean supportsLimit() {
        return true;
    }

    private static boolean meansTheSame(Expression expression) {
        if (expression instanceof GeneralScalarExpression operation) {
            return PUSHED_DOWN.contains(operation.name())
                    && Arrays.stream(operation.children()).allMatch(GemelDialect::meansTheSame);
        }
        return expression instanceof NamedReference || expression instanceof Literal<?>;
    }
}
