package dev.gemel.hibernate;

import java.util.Map;
import org.hibernate.Version;
import org.hibernate.boot.registry.StandardServiceInitiator;
import org.hibernate.boot.registry.StandardServiceRegistryBuilder;
import org.hibernate.cfg.MappingSettings;
import org.hibernate.dialect.Dialect;
import org.hibernate.engine.jdbc.dialect.internal.DialectResolverInitiator;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolutionInfo;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolver;
import org.hibernate.service.spi.ServiceContributor;
import org.hibernate.service.spi.ServiceRegistryImplementor;

/**
 * Picks {@link GemelDialect} by the driver's name. It goes in front of all resolvers instead of being one, because they
 * are asked in class-path order and the community's answers to the product name SQLite.
 */
public final class DialectDetection implements ServiceContributor, StandardServiceInitiator<DialectResolver> {
    static final String DRIVER_NAME = "Gemel JDBC";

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
        return info -> DRIVER_NAME.equals(info.getDriverName()) ? dialect(info, settings) : others.resolveDialect(info);
    }

    private static Dialect dialect(DialectResolutionInfo info, Map<String, Object> settings) {
        if (!Version.getVersionString().startsWith("6.")) {
            return new GemelDialect(info);
        }
        // Its id generators do not see the dialect's default properties.
        settings.putIfAbsent(MappingSettings.PREFERRED_POOLED_OPTIMIZER, "none");
        return new Hibernate6Dialect(info);
    }
}
