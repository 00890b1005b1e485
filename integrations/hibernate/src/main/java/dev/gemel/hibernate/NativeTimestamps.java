package dev.gemel.hibernate;

import java.sql.CallableStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.util.Date;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.type.descriptor.ValueExtractor;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.type.descriptor.java.JavaType;
import org.hibernate.type.descriptor.jdbc.BasicExtractor;
import org.jspecify.annotations.Nullable;

/**
 * Reads a native query's column as a {@code Timestamp}, as Hibernate 6 does unless it is given a type. The text does not
 * say whether it is in UTC or local. It is taken as it reads, unless an entity keeps instants in that column.
 */
final class NativeTimestamps extends Timestamps {
    /** Each as {@code table.column}, in lower case. A dialect serves one session factory. */
    private transient volatile @Nullable Set<String> instantColumns;

    @Override
    public <X> ValueExtractor<X> getExtractor(JavaType<X> type) {
        if (!Date.class.isAssignableFrom(type.getJavaTypeClass())) {
            return super.getExtractor(type);
        }
        return new BasicExtractor<>(type, this) {
            @Override
            protected X doExtract(ResultSet rows, int column, WrapperOptions options) throws SQLException {
                return type.wrap(read(rows, column, options), options);
            }

            @Override
            protected X doExtract(CallableStatement call, int index, WrapperOptions options) throws SQLException {
                return type.wrap(call.getTimestamp(index), options);
            }

            @Override
            protected X doExtract(CallableStatement call, String name, WrapperOptions options) throws SQLException {
                return type.wrap(call.getTimestamp(name), options);
            }
        };
    }

    private @Nullable Timestamp read(ResultSet rows, int column, WrapperOptions options) throws SQLException {
        String name =
                key(rows.getMetaData().getTableName(column), rows.getMetaData().getColumnName(column));
        if (instantColumns(options.getSessionFactory()).contains(name)) {
            return rows.getTimestamp(column);
        }
        LocalDateTime local = rows.getObject(column, LocalDateTime.class);
        return local == null ? null : Timestamp.valueOf(local);
    }

    private Set<String> instantColumns(SessionFactoryImplementor factory) {
        Set<String> known = instantColumns;
        if (known != null) {
            return known;
        }
        Set<String> found = new HashSet<>();
        factory.getMappingMetamodel()
                .forEachEntityDescriptor(entity -> entity.forEachSelectable((index, column) -> {
                    if (!isLocal(column.getJdbcMapping().getJdbcJavaType())) {
                        found.add(key(column.getContainingTableExpression(), column.getSelectionExpression()));
                    }
                }));
        instantColumns = found;
        return found;
    }

    private static String key(String table, String column) {
        return (table + "." + column).replace("\"", "").toLowerCase(Locale.ROOT);
    }
}
