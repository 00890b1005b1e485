package dev.gemel.sql.function.text;

/** One substitution of a printf format, from its flags to its letter. */
final class FormatSpec {
    boolean leftJustified;
    boolean zeroPadded;
    /** The flag {@code #}. */
    boolean alternate;
    /** The flag {@code !}: more digits for reals, and characters instead of bytes for text. */
    boolean extended;
    /** The flag {@code ,}. */
    boolean grouped;

    String positiveSign = "";
    int width;
    /** Negative when not given. */
    int precision = -1;

    int conversion;

    void reset() {
        leftJustified = false;
        zeroPadded = false;
        alternate = false;
        extended = false;
        grouped = false;
        positiveSign = "";
        width = 0;
        precision = -1;
    }

    /** False if {@code c} is not a flag. */
    boolean setFlag(int c) {
        switch (c) {
            case '-' -> leftJustified = true;
            case '0' -> zeroPadded = true;
            case '#' -> alternate = true;
            case '!' -> extended = true;
            case ',' -> grouped = true;
            case '+' -> positiveSign = "+";
            case ' ' -> positiveSign = " ";
            default -> {
                return false;
            }
        }
        return true;
    }
}
