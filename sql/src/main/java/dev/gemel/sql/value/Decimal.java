package dev.gemel.sql.value;

import java.math.BigInteger;

/**
 * The decimal digits of a real, rounded as SQLite rounds them: first to 18 or 19 digits, then half up to the number
 * asked for. The value is 0.DIGITS times ten to the {@link #point()}. An instance is reused for one real after another.
 */
public final class Decimal {
    /** The precision at which every real reads back as itself. */
    public static final int ROUND_TRIP_DIGITS = 17;

    private static final int FULL_DIGITS = 18;
    /** The greatest power of five that fits a long. */
    private static final int MAX_FAST_SCALE = 27;

    private final byte[] digits = new byte[20];
    private int count;
    private int point;

    /** Rounds the magnitude of the finite {@code real} to {@code significant} digits, and at most {@code limit}. */
    public void setSignificant(double real, int significant, int limit) {
        expand(Math.abs(real), Math.min(significant + 1, FULL_DIGITS));
        round(Math.abs(real), Math.min(significant, limit));
    }

    /** Rounds the magnitude of the finite {@code real} to {@code places} after the point, and {@code limit} digits. */
    public void setPlaces(double real, int places, int limit) {
        expand(Math.abs(real), FULL_DIGITS);
        int wanted = point + places;
        if (wanted == 0 && digits[0] >= '5') {
            carry(0);
        } else {
            round(Math.abs(real), wanted > 0 ? Math.min(wanted, limit) : count);
        }
    }

    /** Becomes 9e999, which is how SQLite writes an infinity that must read back. */
    public void setInfinite() {
        digits[0] = '9';
        count = 1;
        point = 1000;
    }

    /** The number of digits, without trailing zeros; zero itself has one. */
    public int count() {
        return count;
    }

    /** How many digits come before the decimal point; negative when zeros come after it. */
    public int point() {
        return point;
    }

    /** An ASCII digit; '0' at any position outside the number's own. */
    public byte digit(int index) {
        return index >= 0 && index < count ? digits[index] : (byte) '0';
    }

    /** The real nearest to these digits. */
    public double toDouble() {
        return NumberText.scale(leading(count), point - count);
    }

    /** Takes {@code wanted} digits or one more: rounded when all are wanted, else cut. */
    private void expand(double real, int wanted) {
        if (real == 0) {
            digits[0] = '0';
            count = 1;
            point = 1;
            return;
        }
        int binary = real >= Double.MIN_NORMAL ? Math.getExponent(real) : Math.getExponent(real * 0x1p64) - 64;
        int scale = wanted - 1 - ((binary * 78913) >> 18); // 78913 / 2^18 is log10(2)
        long number = scaled(real, binary, scale, wanted == FULL_DIGITS);
        count = 0;
        for (long rest = number; rest != 0; rest /= 10) {
            count++;
        }
        for (int i = count - 1; i >= 0; i--, number /= 10) {
            digits[i] = (byte) ('0' + number % 10);
        }
        point = count - scale;
    }

    /** The integer part of {@code real * 10^scale}. */
    private static long scaled(double real, int binary, int scale, boolean rounded) {
        int shift = 52 - binary - scale - 1; // leaves one bit below the point
        if (scale < 0 || scale > MAX_FAST_SCALE || shift >= 128) {
            return (twiceScaledRoughly(real, binary, scale) + (rounded ? 1 : 0)) >>> 1;
        }
        long mantissa = (Double.doubleToRawLongBits(real) & ((1L << 52) - 1)) | (1L << 52);
        long power = 1;
        for (int i = 0; i < scale; i++) {
            power *= 5;
        }
        long high = Math.multiplyHigh(mantissa, power);
        long low = mantissa * power;
        long twice;
        if (shift <= 0) {
            twice = low << -shift;
        } else {
            twice = shift >= 64 ? high >>> (shift - 64) : (high << (64 - shift)) | (low >>> shift);
        }
        return (twice + (rounded ? 1 : 0)) >>> 1;
    }

    /** SQLite keeps only the first 64 bits of the power of ten, which can show in the last digit. */
    private static long twiceScaledRoughly(double real, int binary, int scale) {
        BigInteger power = BigInteger.TEN.pow(Math.abs(scale));
        int dropped = scale < 0 ? -63 - power.bitLength() : power.bitLength() - 64;
        BigInteger leading = scale < 0 ? BigInteger.ONE.shiftLeft(-dropped).divide(power) : power.shiftRight(dropped);
        long mantissa = (long) Math.scalb(real, 52 - binary);
        return leading.multiply(BigInteger.valueOf(mantissa))
                .shiftRight(52 - binary - dropped - 1)
                .longValue();
    }

    private void round(double real, int wanted) {
        if (wanted < count) {
            int kept = wanted == ROUND_TRIP_DIGITS ? shortened(real) : wanted;
            if (digits[kept] >= '5') {
                carry(kept);
            } else {
                count = kept;
            }
        }
        while (count > 1 && digits[count - 1] == '0') {
            count--;
        }
    }

    /** Drops a tail of nines or zeros when the real still reads back, so that 0.1 is not 0.10000000000000001. */
    private int shortened(double real) {
        boolean nines = digits[14] == '9' && digits[15] == '9';
        boolean zeros = point >= count || (digits[13] == '0' && digits[14] == '0' && digits[15] == '0');
        if (!nines && !zeros) {
            return ROUND_TRIP_DIGITS;
        }
        int kept = nines ? 14 : 13;
        while (kept > 0 && digits[kept - 1] == (nines ? '9' : '0')) {
            kept--;
        }
        return NumberText.scale(leading(kept) + (nines ? 1 : 0), point - kept) == real ? kept + 1 : ROUND_TRIP_DIGITS;
    }

    /** Keeps the first {@code kept} digits and adds one to the last of them. */
    private void carry(int kept) {
        count = kept;
        while (count > 0 && digits[count - 1] == '9') {
            count--;
        }
        if (count == 0) {
            digits[count++] = '1';
            point++;
        } else {
            digits[count - 1]++;
        }
    }

    private long leading(int length) {
        long number = 0;
        for (int i = 0; i < length; i++) {
            number = number * 10 + (digits[i] - '0');
        }
        return number;
    }
}
