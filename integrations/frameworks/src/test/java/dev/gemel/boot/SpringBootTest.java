package dev.gemel.boot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;

class SpringBootTest {
    private static final LocalDateTime EVENING = LocalDateTime.parse("2024-03-05T21:30:00");

    @SpringBootApplication
    static class Shop {}

    @TempDir
    Path directory;

    private static ConfigurableApplicationContext start(String url, String schemaAction) {
        return SpringApplication.run(
                Shop.class,
                "--spring.datasource.url=" + url,
                "--spring.jpa.hibernate.ddl-auto=" + schemaAction,
                "--spring.main.banner-mode=off",
                "--logging.level.root=error");
    }

    private static void fill(Payments payments) {
        payments.saveAll(List.of(new Payment("a", "10", EVENING), new Payment("b", "20.50", EVENING.plusDays(1))));
    }

    private static void check(Payments payments) {
        payments.save(new Payment("c", "1.25", EVENING.plusDays(2)));
        assertThrows(DataIntegrityViolationException.class, () -> payments.save(new Payment("c", "1", EVENING)));
        assertEquals(0, payments.deleteByPaidBefore(EVENING.minusYears(4)));
        Page<Payment> page = payments.findByPaidAfterOrderByPaid(EVENING, PageRequest.of(1, 1));
        assertEquals(2, page.getTotalElements());
        assertEquals(EVENING.plusDays(2), page.getContent().get(0).paid);
        assertEquals(EVENING, payments.firstPaid());
        assertEquals(
                List.of(10.0, 20.5, 1.25),
                payments.sums().stream().map(BigDecimal::doubleValue).toList());
    }

    @Test
    void theUrlIsEnough() {
        try (ConfigurableApplicationContext shop = start("jdbc:gemel:" + directory.resolve("shop.db"), "update")) {
            fill(shop.getBean(Payments.class));
            check(shop.getBean(Payments.class));
        }
    }

    @Test
    void anApplicationOnSqliteChangesOnlyItsUrl() {
        Path old = directory.resolve("shop.db");
        try (ConfigurableApplicationContext shop = start("jdbc:sqlite:" + old, "create")) {
            fill(shop.getBean(Payments.class));
        }
        try (ConfigurableApplicationContext shop =
                start("jdbc:gemel:" + directory.resolve("shop.gemel") + "?import_from=" + old, "update")) {
            check(shop.getBean(Payments.class));
        }
    }
}
