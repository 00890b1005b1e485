package dev.gemel.tests.function;

import dev.gemel.sql.function.CallSite;
import dev.gemel.sql.function.SqlFunction;
import dev.gemel.sql.function.json.JsonFunctions;
import dev.gemel.sql.value.Collation;
import java.nio.charset.StandardCharsets;
import java.time.YearMonth;
import java.util.Locale;
import java.util.Random;
import java.util.StringJoiner;

/** Random arguments, with many edge cases. A letter names each kind. */
final class RandomArguments {
    private static final Object[] EDGES = {
        null,
        0L,
        1L,
        -1L,
        Long.MAX_VALUE,
        Long.MIN_VALUE,
        0.0,
        0.5,
        -2.5,
        1.0,
        1e300,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY,
        "",
        "12",
        " 1.5 ",
        "1e2",
        "3x",
        "-",
        "9223372036854775808",
        "a\0b",
        "it's",
        "a\n\\"
    };

    private final Random random;

    RandomArguments(long seed) {
        System.out.println("seed " + seed);
        random = new Random(seed);
    }

    Object[] next(String kinds) {
        return kinds.chars().mapToObj(this::next).toArray();
    }

    private Object next(int kind) {
        if ("tnjdp".indexOf(kind) >= 0 && random.nextInt(30) == 0) {
            return null;
        }
        return switch (kind) {
            case 'a' ->
                random.nextInt(3) == 0
                        ? EDGES[random.nextInt(EDGES.length)]
                        : next(pick("t n r b").charAt(0));
            case 'v' -> next(pick("t n r").charAt(0));
            case 'n' -> Long.valueOf(random.nextInt(15) - 7);
            case 'i' -> Long.valueOf(random.nextLong() >> random.nextInt(4));
            case 'r' -> Double.valueOf(real());
            case 'c' -> Double.valueOf(0.35);
            case 't' -> some(6, "a b A é 😀 1 _ % ] - ~").replace('~', ' ');
            case 'T' ->
                some(3, "abcdefgh Zz@[`{AaMm 0123456 a b é ~").replace('~', ' ')
                        + some(1, "\0 é")
                        + some(9, "a b A yZ ~").replace('~', ' ');
            case 'N' -> Long.valueOf(random.nextInt(-30, 30));
            case 'h' ->
                Double.valueOf(random.nextLong(-100_000, 100_000) * Math.pow(10, random.nextInt(9)) / 1000
                        + random.nextInt(-1, 2) * 1e-9);
            case 'D' ->
                String.format(
                                Locale.ROOT,
                                "%04d-%02d-%02d",
                                random.nextInt(9) * 1111 + random.nextInt(30),
                                random.nextInt(14),
                                random.nextInt(33))
                        + some(1, "T23:59:59 ~00:00:00 ~12:60:00 T25:00:00 ~1x:00:00 ~10:20:3/")
                                .replace('~', ' ');
            case 'b' -> some(4, "a b é 1").getBytes(StandardCharsets.UTF_8);
            case 'l' -> some(4, "% % % _ a b A é 1");
            case 'e' -> pick("a % _ é ab");
            case 'g' -> some(4, "* * * ? a b é [ab] [^a] [a-z] []] [a-] [ ] ^ - [b-a]");
            case 'x' -> some(5, "0 a F 1b 2C - é");
            case 'u' -> some(3, "a \\\\ \\0041 \\u00e9 \\+01F600 \\U0001F600 \\x \\");
            case 'f' ->
                "<%" + some(2, "- + 0 # ! , ~").replace('~', ' ') + some(1, "1 7 24")
                        + some(1, ".0 .1 .3 .12 .16 .17 .25") + pick("d i u x X o f f e E g g G s q Q w c % lld r j J")
                        + ">";
            case 'd' -> time();
            case 'y' -> pick("2024-03-10 2021-11-07T01:30 1999-07-01T12:00Z");
            case 'z' -> pick("utc localtime subsec");
            case 'w' -> damage(pick("2023-02-31 2024-04-31T10:00:00.5 9999-12-31T24:00 -0001-01-01 10:20+01:00"));
            case 'm' -> modifier();
            case 's' -> some(5, "%d %e %f %F %G %g %H %I %j %J %k %l %m %M %p %P %R %s %S %T %u %U %V %w %W %Y %% -");
            case 'j' -> json(3);
            case 'k' -> damage(json(2));
            case 'J' -> jsonb(json(3));
            case 'K' -> damage(jsonb("[1,2,3,4," + json(2) + "]"));
            case 'V' -> next(pick("v T J").charAt(0));
            case 'p' -> "$" + some(3, ".a .a .b .\"c~d\" [0] [0] [1] [#] [#-1]").replace('~', ' ');
            case 'q' -> damage("$" + some(2, ".a .\"b\" [0] [#-1]"));
            case 'o' -> pick("a b c~d [0] $.a 0 $ a.b").replace('~', ' ');
            default -> throw new IllegalArgumentException("kind " + (char) kind);
        };
    }

    private double real() {
        return switch (random.nextInt(4)) {
            case 0 -> random.nextInt(-100_000, 100_000) / Math.pow(10, random.nextInt(6));
            case 1 -> random.nextGaussian();
            case 2 -> random.nextInt(1, 1000) * Math.pow(10, random.nextInt(-30, 30));
            default -> Math.scalb(random.nextDouble(), random.nextInt(-1070, 1023));
        };
    }

    private Object time() {
        YearMonth month =
                YearMonth.of(Integer.parseInt(pick("2023 2024 2000 1969 1900 1 9000")), random.nextInt(1, 13));
        String date = month.atDay(Math.min(month.lengthOfMonth(), Integer.parseInt(pick("1 4 15 28 29 30 31"))))
                .toString();
        String clock = pick("00:00 23:59:59 12:30:15.25 07:08:09.9999 24:00 1:00");
        return switch (random.nextInt(8)) {
            case 0 -> Long.valueOf(random.nextInt());
            case 1 -> Double.valueOf(2_400_000 + random.nextDouble() * 100_000);
            case 2 -> clock;
            case 3, 4, 5 -> date;
            default -> date + pick("T ~").replace('~', ' ') + clock + some(1, "Z +02:00 -11:30");
        };
    }

    private String modifier() {
        String text = switch (random.nextInt(5)) {
            case 0, 1 ->
                pick("+1 -1 13 -25 +1.5 -0.25 400") + "~"
                        + pick("day days hours MINUTES seconds month months year years weeks");
            case 2 -> pick("start end") + "~of~" + pick("day month year");
            case 3 ->
                pick("weekday~0 weekday~3 weekday~-2 weekday~7 +01:30 -10:20:30.5 +0001-02-03 -0000-11-30~01:02:03");
            default -> pick("floor ceiling subsec unixepoch auto julianday nonsense");
        };
        return text.replace('~', ' ');
    }

    private String json(int depth) {
        int kind = random.nextInt(depth == 0 ? 1 : 4);
        if (kind == 0) {
            return pick(
                    "null true false 0 -12 1.50 1e3 9223372036854775808 \"x\" \"\\u00e9\\n\" \"\\ud83d\\ude00\" \"é\" 'y\"' 0x1F -0xFFFFFFFFFFFFFFFF -.5e1 .5 5. +1 Infinity NaN \"\\x41\"");
        }
        StringJoiner text = kind == 1 ? new StringJoiner(",", "[", "]") : new StringJoiner(", ", "{", "}");
        for (int i = random.nextInt(4); i > 0; i--) {
            text.add((kind == 1 ? "" : pick("\"a\" \"b\" \"c~d\" a \"\\u0062\"").replace('~', ' ') + ":")
                    + json(depth - 1));
        }
        return text.toString();
    }

    private static byte[] jsonb(String json) {
        SqlFunction.OfScalar function = (SqlFunction.OfScalar) JsonFunctions.find("jsonb");
        return function.instantiate(new CallSite(null, 1, Collation.BINARY, null))
                .call(Oracle.registers(json))
                .asBytes();
    }

    /** Spares the first header, so that it is still taken for JSONB. */
    private byte[] damage(byte[] blob) {
        int header = Math.max(1, ((blob[0] & 0xFF) >> 4) - 10);
        if (blob.length > header) {
            blob[random.nextInt(header, blob.length)] ^= (byte) (1 << random.nextInt(8));
        }
        return blob;
    }

    private String damage(String text) {
        int at = random.nextInt(text.length() + 1);
        return text.substring(0, at)
                + some(1, ", ] } \" : 0 . e - /**/ \\ x")
                + text.substring(Math.min(text.length(), at + random.nextInt(2)));
    }

    private String some(int most, String choices) {
        StringBuilder text = new StringBuilder();
        for (int i = random.nextInt(most + 1); i > 0; i--) {
            text.append(pick(choices));
        }
        return text.toString();
    }

    private String pick(String choices) {
        String[] all = choices.split(" ", -1);
        return all[random.nextInt(all.length)];
    }
}
