package dev.gemel.shell;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;

class ArgumentsTest {
    private static final String[] DAMAGED = {"a.db", "SELECT '\uFFFD\uFFFD'"};

    @Test
    void bytesThatTheLocaleLostAreReadAsUtf8() {
        assertArrayEquals(
                new String[] {"a.db", "SELECT 'é'"},
                Arguments.recover(DAMAGED, List.of("java", "-jar", "x", "a.db", "SELECT 'Ã©'")));
    }

    @Test
    void otherwiseTheyAreRefused() {
        assertThrows(ShellException.class, () -> Arguments.recover(DAMAGED, List.of()));
        assertThrows(ShellException.class, () -> Arguments.recover(DAMAGED, List.of("java", "@arguments")));
        assertThrows(ShellException.class, () -> Arguments.recover(DAMAGED, List.of("a.db", "SELECT 'éé'")));
    }
}
