package dev.gemel.hibernate;

import java.time.LocalDateTime;
import org.hibernate.type.descriptor.ValueBinder;
import org.hibernate.type.descriptor.ValueExtractor;
import org.hibernate.type.descriptor.java.JavaType;
import org.hibernate.type.descriptor.jdbc.LocalDateTimeJdbcType;
import org.hibernate.type.descriptor.jdbc.TimestampJdbcType;

/** Passes a {@code LocalDateTime} as it is. As a {@code Timestamp} it would be stored shifted to UTC. */
class Timestamps extends TimestampJdbcType {
    @Override
    public <X> ValueBinder<X> getBinder(JavaType<X> type) {
        return isLocal(type) ? LocalDateTimeJdbcType.INSTANCE.getBinder(type) : super.getBinder(type);
    }

    @Override
    public <X> ValueExtractor<X> getExtractor(JavaType<X> type) {
        return isLocal(type) ? LocalDateTimeJdbcType.INSTANCE.getExtractor(type) : super.getExtractor(type);
    }

    static boolean isLocal(JavaType<?> type) {
        return type.getJavaTypeClass() == LocalDateTime.class;
    }
}
