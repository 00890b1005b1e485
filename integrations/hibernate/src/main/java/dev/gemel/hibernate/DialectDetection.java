package dev.gemel.hibernate;

import java.util.Map;
import org.hibernate.boot.registry.StandardServiceInitiator;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.engine.jdbc.dialect.internal.DialectResolverInitiator;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolver;
import org.hibernate.service.spi.ServiceContributor;
import org.hibernate.service.spi.ServiceRegistryImplementor;

/**
 * Picks {@link GemelDialect} by the driver's name. It goes in front of all resolvers instead of being one, because they
 * are asked in class-path order and the community's answers to the product name SQLite.
 */
public final class DialectDetection implements ServiceContributor, StandardServiceInitiator<DialectResolver> {
    @Override
    public void contribute(StandardServiceRegistryBuilder builder) {
        builder.addInitiator(this);
    }

    @Override
    public Class<DialectResolver> getServiceInitiated() {
        return DialectResolver.class;
    }

    @Override
    public DialectResolver initiateService(Map<String, Object> settings, ServiceRegistryImplementor registry) {
        DialectResolver others = DialectResolverInitiator.INSTANCE.initiateService(settings, registry);
        return info -> "Gemel JDBC".equals(info.getDriverName()) ? new GemelDialect(info) : others.resolveDialect(info);
    }
}
