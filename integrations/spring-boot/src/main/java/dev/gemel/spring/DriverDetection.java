package dev.gemel.spring;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/**
 * Supplies {@code driver-class-name} for a Gemel URL, since Spring Boot knows drivers from a fixed list. It uses only
 * Spring's own interfaces, which are the same under Spring Boot 3 and 4.
 */
public final class DriverDetection implements ApplicationContextInitializer<ConfigurableApplicationContext> {
    private static final String PREFIX = "jdbc:gemel:";

    @Override
    public void initialize(ConfigurableApplicationContext context) {
        // Later than now, when tests and @PropertySource have added their properties too.
        context.addBeanFactoryPostProcessor(beans -> supplyDriver(context.getEnvironment()));
    }

    private static void supplyDriver(ConfigurableEnvironment environment) {
        Map<String, Object> drivers = new HashMap<>();
        for (String group : List.of("spring.datasource", "spring.flyway", "spring.liquibase")) {
            // Another database's URL may have placeholders that only a later step resolves.
            String url = environment.resolvePlaceholders("${" + group + ".url:}");
            if (url.strip().regionMatches(true, 0, PREFIX, 0, PREFIX.length())) {
                drivers.put(group + ".driver-class-name", "dev.gemel.jdbc.Driver");
            }
        }
        if (!drivers.isEmpty()) {
            // Last, so that whatever the application says wins.
            environment.getPropertySources().addLast(new MapPropertySource("gemelDriver", drivers));
        }
    }
}
