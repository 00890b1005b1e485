package dev.gemel.sql.function;

import static dev.gemel.sql.function.SqlFunction.scalar;
import static dev.gemel.sql.function.SqlFunction.strict;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.value.Decimal;
import dev.gemel.sql.value.Value;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The numeric functions. All but abs and round give NULL for text that is not a number, and outside their domain. */
public final class MathFunctions {
    /** From here on every real is a whole number. */
    private static final double WHOLE = 0x1p52;

    private static final int MAX_PLACES = 30;
    private static final double[] POWERS_OF_TEN = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
    private static final double LN_2 = Math.log(2);

    private MathFunctions() {}

    public static @Nullable SqlFunction find(String name) {
        return switch (name) {
            case "abs" -> strict(1, 1, MathFunctions::abs);
            case "round" -> new SqlFunction.OfScalar(1, 2, true, site -> new Call(site, true, rounding()));
            case "sign" -> strict(1, 1, MathFunctions::sign);
            case "ceil", "ceiling" -> toWhole(Math::ceil);
            case "floor" -> toWhole(Math::floor);
            case "trunc" -> toWhole(x -> x < 0 ? Math.ceil(x) : Math.floor(x));
            case "pi" -> scalar(0, 0, call -> call.setReal(Math.PI));
            case "degrees" -> unary(x -> x * (180 / Math.PI));
            case "radians" -> unary(x -> x * (Math.PI / 180));
            case "sqrt" -> unary(Math::sqrt);
            case "exp" -> unary(Math::exp);
            case "ln" -> unary(x -> x > 0 ? Math.log(x) : Double.NaN);
            case "log10" -> unary(x -> x > 0 ? Math.log10(x) : Double.NaN);
            case "log2" -> unary(x -> x > 0 ? log2(x) : Double.NaN);
            case "log" -> strict(1, 2, MathFunctions::log);
            case "pow", "power" -> binary((x, y) -> x == 1 || (x == -1 && Double.isInfinite(y)) ? 1 : Math.pow(x, y));
            case "mod" -> binary((x, y) -> x % y);
            case "sin" -> unary(Math::sin);
            case "cos" -> unary(Math::cos);
            case "tan" -> unary(Math::tan);
            case "asin" -> unary(Math::asin);
            case "acos" -> unary(Math::acos);
            case "atan" -> unary(Math::atan);
            case "cot" -> unary(x -> 1 / Math.tan(x));
            case "coth" -> unary(x -> 1 / Math.tanh(x));
            case "square" -> strict(1, 1, MathFunctions::square);
            case "atan2", "atn2" -> binary(Math::atan2);
            case "sinh" -> unary(Math::sinh);
            case "cosh" -> unary(Math::cosh);
            case "tanh" -> unary(Math::tanh);
            case "asinh" -> unary(x -> Math.copySign(asinh(Math.abs(x)), x));
            case "acosh" -> unary(MathFunctions::acosh);
            case "atanh" -> unary(x -> Math.copySign(Math.log1p(2 * Math.abs(x) / (1 - Math.abs(x))) / 2, x));
            default -> null;
        };
    }

    private static SqlFunction unary(DoubleUnaryOperator operator) {
        return strict(1, 1, call -> call.setReal(operator.applyAsDouble(realOrNan(call, 0))));
    }

    private static SqlFunction binary(DoubleBinaryOperator operator) {
        return strict(2, 2, call -> {
            double x = realOrNan(call, 0);
            double y = realOrNan(call, 1);
            if (!Double.isNaN(x) && !Double.isNaN(y)) {
                call.setReal(operator.applyAsDouble(x, y));
            }
        });
    }

    private static SqlFunction toWhole(DoubleUnaryOperator operator) {
        return strict(1, 1, call -> {
            Value number = call.number(0);
            if (number != null && number.type() == Value.REAL) {
                call.setReal(operator.applyAsDouble(number.real()));
            } else if (number != null) {
                call.setInteger(number.integer());
            }
        });
    }

    private static double realOrNan(Call call, int index) {
        Value number = call.number(index);
        return number == null ? Double.NaN : number.asDouble();
    }

    private static void abs(Call call) {
        if (call.argument(0).type() != Value.INTEGER) {
            call.setReal(Math.abs(call.real(0)));
        } else if (call.integer(0) == Long.MIN_VALUE) {
            throw SqlException.data("integer overflow");
        } else {
            call.setInteger(Math.abs(call.integer(0)));
        }
    }

    private static void square(Call call) {
        double square = call.real(0) * call.real(0);
        if (call.argument(0).type() == Value.INTEGER && square < 0x1p63) {
            call.setInteger(call.integer(0) * call.integer(0));
        } else {
            call.setReal(square);
        }
    }

    private static void sign(Call call) {
        double x = realOrNan(call, 0);
        if (!Double.isNaN(x)) {
            call.setInteger((long) Math.signum(x));
        }
    }

    private static Call.Body rounding() {
        Decimal decimal = new Decimal();
        return call -> {
            int places = call.count() == 1 ? 0 : (int) Math.max(0, Math.min(MAX_PLACES, call.integer(1)));
            double x = call.real(0);
            if (Math.abs(x) > WHOLE) {
                call.setReal(x);
            } else if (places == 0) {
                call.setReal((double) (long) (x + (x < 0 ? -0.5 : 0.5)));
            } else {
                double magnitude = roundMagnitude(x, places, decimal);
                call.setReal(x < 0 ? -magnitude : magnitude);
            }
        };
    }

    private static double roundMagnitude(double x, int places, Decimal decimal) {
        if (places < POWERS_OF_TEN.length) {
            // Below 2^40 the product is off by less than 2^-13, so only near a tie do the exact digits matter.
            double scaled = Math.abs(x) * POWERS_OF_TEN[places];
            double nearest = Math.rint(scaled);
            if (scaled < 0x1p40 && Math.abs(scaled - nearest) < 0.499) {
                return nearest / POWERS_OF_TEN[places];
            }
        }
        decimal.setPlaces(x, places, Integer.MAX_VALUE);
        return decimal.point() <= -places ? 0 : decimal.toDouble();
    }

    private static void log(Call call) {
        double first = realOrNan(call, 0);
        if (call.count() == 1 && first > 0) {
            call.setReal(Math.log10(first));
        } else if (call.count() == 2 && first > 1 && call.real(1) > 0) {
            call.setReal(Math.log(call.real(1)) / Math.log(first));
        }
    }

    /** Exact for powers of two. */
    private static double log2(double x) {
        int exponent = x > 0.5 && x < 2 ? 0 : Math.getExponent(x);
        return exponent + Math.log(Math.scalb(x, -exponent)) / LN_2;
    }

    private static double asinh(double x) {
        if (x > 0x1p28) {
            return Math.log(x) + LN_2;
        }
        double root = Math.sqrt(x * x + 1);
        return x > 2 ? Math.log(2 * x + 1 / (root + x)) : Math.log1p(x + x * x / (1 + root));
    }

    private static double acosh(double x) {
        if (x > 0x1p28) {
            return Math.log(x) + LN_2;
        } else if (x > 2) {
            return Math.log(2 * x - 1 / (x + Math.sqrt(x * x - 1)));
        }
        double t = x - 1;
        return x < 1 ? Double.NaN : Math.log1p(t + Math.sqrt(2 * t + t * t));
    }
}
