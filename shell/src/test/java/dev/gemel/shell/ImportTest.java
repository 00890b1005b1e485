package dev.gemel.shell;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImportTest {
    private static final String CLEAN = "name,price\nCafé,1234.5\nTea,0.25\n";
    private static final String ROWS = "Café|1234.5\nTea|0.25\n";

    private String database;
    private Path csv;

    @BeforeEach
    void createTable(@TempDir Path directory) {
        database = directory.resolve("shop.db") + "?synchronous=off";
        csv = directory.resolve("price list.csv");
        Run.arguments(database, "CREATE TABLE prices(name TEXT UNIQUE, price REAL)")
                .succeeded();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                CLEAN,
                "\ufeffname,price\r\nCafé,1234.5\r\nTea,0.25",
                "name;price\nCafé;1.234,50\nTea;0,25\n",
                "name\tprice\nCafé\t1234.5\nTea\t0.25\n",
                "sep=;\nname;price\nCafé;1234,5\nTea;0,25\n",
                "Prices for March,\n\nname,price\n,\nCafé,\"1,234.50\"\n\nTea,0.25\n\n",
                "Goods,Values\n" + CLEAN,
                "Price,Name\n1234.5,Café\n0.25,Tea\n",
                "Café,1234.5\nTea,0.25\n"
            })
    void filesAsPeopleSaveThemGiveTheSameRows(String text) throws IOException {
        Files.writeString(csv, text);
        assertEquals(ROWS, load("", "prices").succeeded());
    }

    @Test
    void encodingsAreDetectedOrAskedFor() throws IOException {
        Files.writeString(csv, CLEAN, StandardCharsets.UTF_16);
        assertEquals(ROWS, load("", "wide").succeeded());
        Files.writeString(csv, CLEAN, Charset.forName("windows-1252"));
        load("", "prices").failedWith("line 2", "--encoding");
        assertEquals(ROWS, load("--encoding windows-1252", "prices").succeeded());
    }

    @Test
    void aHeaderWithAnUnknownNameIsNotTakenForData() throws IOException {
        Files.writeString(csv, "name,price,stock\nTea,1,2\n");
        load("", "prices").failedWith("\"stock\"", "--skip");
    }

    @Test
    void textInANumberColumnIsPointedOut() throws IOException {
        Files.writeString(csv, "name,price\nA,\u22127.25\nB,$3\nC,\nD,(4)\n");
        Run run = load("", "prices");
        assertEquals("A|-7.25\nB|$3\nC|\nD|(4)\n", run.succeeded());
        assertTrue(run.err().contains("price got text that is not a number: \"$3\" on line 3, and 1 more"), run.err());
    }

    @Test
    void anAmbiguousNumberAsksForTheOption() throws IOException {
        Files.writeString(csv, "name;price\nTea;1,234\n");
        load("", "prices").failedWith("line 2", "1,234", "--decimal");
        assertEquals("Tea|1.234\n", load("--decimal comma", "prices").succeeded());
    }

    @ParameterizedTest
    @ValueSource(strings = {"Tea,9\n", "Milk,1,2\n", "\"Milk,1\n"})
    void aBadRowLeavesNothingBehind(String row) throws IOException {
        Files.writeString(csv, CLEAN + row);
        load("", "prices").failedWith("line 4", "nothing was imported");
        assertEquals(
                "0\n", Run.arguments(database, "SELECT count(*) FROM prices").succeeded());
    }

    @Test
    void publicSamplesImportAsTheirJsonSays() throws IOException {
        List<Path> samples;
        try (Stream<Path> files = Files.list(Run.publicData("csv/csvs"))) {
            samples = files.toList();
        }
        assertFalse(samples.isEmpty());
        for (Path sample : samples) {
            Path json =
                    Run.publicData("csv/json/" + sample.getFileName().toString().replace(".csv", ".json"));
            String imported = Run.arguments("--json", ":memory:", ".import '" + sample + "' t", "SELECT * FROM t")
                    .succeeded();
            assertEquals(leaves(Files.readString(json)), leaves(imported), sample.toString());
        }
    }

    private static String leaves(String json) {
        return Run.script("SELECT fullkey, type, hex(atom) FROM json_tree('" + json.replace("'", "''") + "')")
                .succeeded();
    }

    private Run load(String options, String table) {
        return Run.arguments(database, ".import " + options + " '" + csv + "' " + table, "SELECT * FROM " + table);
    }
}
