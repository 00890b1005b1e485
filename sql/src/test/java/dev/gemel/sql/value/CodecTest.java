package dev.gemel.sql.value;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CodecTest {
    private static final long SEED = 7;
    private static final Object[] GOLDEN = {null, 5L, -300L, Long.MAX_VALUE, 1.5, "a\0", new byte[] {1}};

    private final Random random = new Random(SEED);

    CodecTest() {
        System.out.println("seed " + SEED);
    }

    @Test
    void formatsArePinned() {
        KeyWriter key = new KeyWriter();
        RecordWriter record = new RecordWriter();
        for (Object value : GOLDEN) {
            key.add(new Value().setObject(value), Collation.BINARY, false);
            record.add(new Value().setObject(value));
        }
        assertEquals(
                "01" + "16" + "0afda8" + "947fffffffffffffff" + "0fbff8000000000000" + "a061010100" + "b0010200",
                HexFormat.of().formatHex(key.toBytes()));
        assertEquals(
                "00" + "15" + "02fed4" + "087fffffffffffffff" + "093ff8000000000000" + "226100" + "9101",
                HexFormat.of().formatHex(record.toBytes()));
    }

    @Test
    void keysSortAsValuesDo() {
        Collation[] collations = {Collation.BINARY, Collation.NOCASE, Collation.RTRIM};
        for (int i = 0; i < 100_000; i++) {
            Value a = value();
            Value b = a.isNumber() && random.nextBoolean() ? near(a) : value();
            Collation collation = collations[i % 3];
            boolean descending = random.nextBoolean();
            boolean nullsFirst = random.nextBoolean();
            int expected = Integer.signum(a.compare(b, collation)) * (descending ? -1 : 1);
            if (a.isNull() != b.isNull()) {
                expected = a.isNull() == nullsFirst ? -1 : 1;
            }
            KeyWriter first = new KeyWriter();
            KeyWriter second = new KeyWriter();
            first.add(a, collation, descending, nullsFirst);
            second.add(b, collation, descending, nullsFirst);
            if (expected != 0) {
                first.add(random.nextLong());
                second.add(random.nextLong());
            }
            assertEquals(
                    expected,
                    Integer.signum(Arrays.compareUnsigned(first.toBytes(), second.toBytes())),
                    () -> a + " and " + b);
        }
    }

    @Test
    void keysReadBack() {
        KeyReader reader = new KeyReader();
        for (int i = 0; i < 20_000; i++) {
            Value kept = value();
            boolean descending = random.nextBoolean();
            long rowid = random.nextLong() >> random.nextInt(64);
            KeyWriter key = new KeyWriter();
            key.add(value(), Collation.NOCASE, descending);
            key.add(kept, Collation.BINARY, descending);
            key.add(rowid);
            reader.reset(key.array(), 0, key.length());
            reader.skip(descending);
            assertEquals(0, kept.compare(reader.read(new Value(), descending), Collation.BINARY), kept::toString);
            assertEquals(rowid, reader.readInteger());
            assertEquals(key.length(), reader.position());
        }
    }

    @Test
    void recordsReadBackInAnyOrder() {
        RecordReader reader = new RecordReader();
        Value read = new Value();
        for (int length : new int[] {0, 111, 112, 65_535, 65_536}) {
            Value[] row = new Value[500];
            Arrays.setAll(row, i -> value());
            row[3].setBlob(new byte[length]);
            row[5].setText("x".repeat(length));
            RecordWriter record = new RecordWriter();
            Arrays.stream(row).forEach(record::add);
            reader.reset(record.array(), 0, record.length());
            for (int i = 0; i < 2000; i++) {
                int field = i < row.length ? i : random.nextInt(row.length);
                assertTrue(reader.read(field, read));
                assertEquals(row[field].type(), read.type());
                assertArrayEquals(row[field].asBytes(), read.asBytes());
            }
            assertFalse(reader.read(row.length, read));
        }
    }

    @Test
    void numbersReadBackFromTheirText() {
        for (int i = 0; i < 20_000; i++) {
            Value number = value();
            if (number.isNumber() && Double.isFinite(number.asDouble())) {
                Value text = number.withBytes(new Value());
                assertTrue(NumberText.parse(text, text));
                assertEquals(number.type(), text.type());
                assertEquals(0, number.compare(text, Collation.BINARY), number::toString);
            }
        }
    }

    private Value near(Value number) {
        double real = number.asDouble();
        return switch (random.nextInt(3)) {
            case 0 -> new Value().setLong(number.asLong() + random.nextInt(3) - 1);
            case 1 -> new Value().setDouble(real);
            default -> new Value().setDouble(random.nextBoolean() ? Math.nextUp(real) : Math.nextDown(real));
        };
    }

    private Value value() {
        byte[] bytes = new byte[random.nextInt(4)];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) "\0\1\2 aAb\u00ff".charAt(random.nextInt(8));
        }
        long integer = random.nextLong() >> random.nextInt(64);
        long edge = (random.nextBoolean() ? 1L : -1L) << random.nextInt(64);
        return switch (random.nextInt(8)) {
            case 0 -> new Value();
            case 1 -> new Value().setLong(integer);
            case 2 -> new Value().setLong(edge + random.nextInt(3) - 1);
            case 3 -> new Value().setDouble((double) integer / 4);
            case 4 -> new Value().setDouble(Double.longBitsToDouble(random.nextLong()));
            case 5 -> new Value().setBlob(bytes);
            default -> new Value().point(Value.TEXT, bytes, 0, bytes.length);
        };
    }
}
