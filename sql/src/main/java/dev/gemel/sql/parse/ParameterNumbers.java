package dev.gemel.sql.parse;

import dev.gemel.sql.Limits;
import dev.gemel.sql.SqlException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Numbers parameters as SQLite does: {@code ?N} is N, a name keeps its number, any other takes the next. */
final class ParameterNumbers {
    private final Map<String, Integer> named = new HashMap<>();

    /** By index, the first name or {@code ?N} that a parameter was given. */
    private final Map<Integer, String> names = new HashMap<>();

    private int count;

    /** Returns the index of a bare {@code ?}. */
    int takeUnnamed() {
        if (count == Limits.PARAMETERS) {
            throw SqlException.limit("too many SQL variables: the limit is " + Limits.PARAMETERS);
        }
        return count++;
    }

    int indexOf(String token) {
        if (token.length() == 1) {
            return takeUnnamed();
        }
        int index;
        if (token.charAt(0) == '?') {
            index = token.length() > 9 ? Integer.MAX_VALUE : Integer.parseInt(token.substring(1)) - 1;
            if (index < 0 || index >= Limits.PARAMETERS) {
                throw SqlException.limit("variable number must be between ?1 and ?" + Limits.PARAMETERS);
            }
            count = Math.max(count, index + 1);
        } else {
            Integer known = named.get(token);
            index = known != null ? known : takeUnnamed();
            named.put(token, index);
        }
        names.putIfAbsent(index, token);
        return index;
    }

    List<@Nullable String> names() {
        if (names.isEmpty()) {
            return Collections.nCopies(count, null);
        }
        List<@Nullable String> all = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            all.add(names.get(i));
        }
        return all;
    }
}
