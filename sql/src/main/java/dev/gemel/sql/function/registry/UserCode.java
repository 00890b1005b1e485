package dev.gemel.sql.function.registry;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.function.Aggregate;
import dev.gemel.sql.function.CallSite;
import dev.gemel.sql.function.Scalar;
import dev.gemel.sql.function.aggregate.ObjectAggregate;
import dev.gemel.sql.user.UserAggregate;
import dev.gemel.sql.user.UserScalar;
import dev.gemel.sql.value.Value;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs a user's function at one call site: boxes its arguments, checks its result, and reports its exceptions. */
final class UserCode {
    /** A guess, since the user's state cannot be measured. */
    private static final int GROUP_BYTES = 64;

    private final String name;
    private final int argumentCount;
    private final Value out = new Value();

    private UserCode(String name, CallSite site) {
        this.name = name;
        this.argumentCount = site.argumentCount();
    }

    static Scalar scalar(String name, CallSite site, UserScalar function) {
        UserCode code = new UserCode(name, site);
        return args -> code.run(() -> function.call(code.box(args)));
    }

    static Aggregate aggregate(String name, CallSite site, Supplier<? extends UserAggregate> supplier) {
        UserCode code = new UserCode(name, site);
        return new ObjectAggregate<UserAggregate>(GROUP_BYTES) {
            @Override
            protected UserAggregate newState() {
                try {
                    return Objects.requireNonNull(supplier.get(), "the supplier returned null");
                } catch (RuntimeException e) {
                    throw code.failure(e);
                }
            }

            @Override
            public void step(int group, Value[] args) {
                try {
                    state(group).step(code.box(args));
                } catch (Exception e) {
                    throw code.failure(e);
                }
            }

            @Override
            public Value result(int group) {
                return code.run(() -> state(group).result());
            }
        };
    }

    private interface Work {
        @Nullable
        Object run() throws Exception;
    }

    private @Nullable Object[] box(Value[] args) {
        @Nullable Object[] boxed = new Object[argumentCount];
        for (int i = 0; i < argumentCount; i++) {
            boxed[i] = args[i].toObject();
        }
        return boxed;
    }

    private Value run(Work work) {
        Object result;
        try {
            result = work.run();
        } catch (Exception e) {
            throw failure(e);
        }
        if (result instanceof Long || result instanceof Integer || result instanceof Short || result instanceof Byte) {
            return out.setLong(((Number) result).longValue());
        } else if (result instanceof Double || result instanceof Float) {
            return out.setDouble(((Number) result).doubleValue());
        } else if (result instanceof Boolean truth) {
            return out.setBoolean(truth);
        } else if (result == null || result instanceof String || result instanceof byte[]) {
            return out.setObject(result);
        }
        throw SqlException.data(
                "function " + name + "() returned a " + result.getClass().getName() + ", which is not an SQL value");
    }

    private SqlException failure(Exception cause) {
        if (cause instanceof InterruptedException) {
            Thread.currentThread().interrupt();
        }
        return new SqlException(SqlException.Kind.DATA, "function " + name + "() failed: " + cause, cause);
    }
}
