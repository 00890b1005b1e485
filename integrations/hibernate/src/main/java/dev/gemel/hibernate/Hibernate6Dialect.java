package dev.gemel.hibernate;

import jakarta.persistence.TemporalType;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolutionInfo;
import org.hibernate.query.sqm.IntervalType;
import org.hibernate.query.sqm.TemporalUnit;

/** For Hibernate 6, whose {@code TemporalUnit} is in another package. There, these methods override the dialect's. */
@SuppressWarnings({"deprecation", "removal"}) // Hibernate's interface still speaks in TemporalType
final class Hibernate6Dialect extends GemelDialect {
    Hibernate6Dialect(DialectResolutionInfo info) {
        super(info);
    }

    public String extractPattern(TemporalUnit unit) {
        return extraction(unit.name());
    }

    public String timestampaddPattern(TemporalUnit unit, TemporalType type, IntervalType interval) {
        return addition(unit.name(), type);
    }

    public String timestampdiffPattern(TemporalUnit unit, TemporalType from, TemporalType to) {
        return difference(unit.name());
    }
}
