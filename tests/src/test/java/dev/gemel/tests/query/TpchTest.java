package dev.gemel.tests.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;

class TpchTest {
    @Test
    void allAnswersAreSqlites() throws SQLException, IOException {
        double scale = Boolean.getBoolean("gemel.soak") ? 0.1 : 0.01;
        try (Connection gemel = DriverManager.getConnection("jdbc:gemel::memory:");
                Connection sqlite = DriverManager.getConnection("jdbc:sqlite::memory:")) {
            Tpch.load(gemel, scale);
            Tpch.load(sqlite, scale);
            int withRows = 0;
            for (int query = 1; query <= Tpch.QUERIES; query++) {
                List<String> expected = Tpch.answer(sqlite, query);
                assertEquals(expected, Tpch.answer(gemel, query), "query " + query);
                withRows += expected.isEmpty() ? 0 : 1;
            }
            assertTrue(withRows >= 19, withRows + " queries had rows");
        }
    }
}
