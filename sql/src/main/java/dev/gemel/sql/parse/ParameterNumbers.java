package dev.gemel.sql.parse;

import dev.gemel.sql.Limits;
import dev.gemel.sql.SqlException;
import java.util.HashMap;
import java.util.Map;

/** Numbers parameters as SQLite does: {@code ?N} is N, a name keeps its number, any other takes the next. */
final class ParameterNumbers {
    private final Map<String, Integer> named = new HashMap<>();
    private int count;

    int indexOf(String token) {
        int number;
        if (token.length() == 1) {
            number = count + 1;
        } else if (token.charAt(0) == '?') {
            number = token.length() > 9 ? Integer.MAX_VALUE : Integer.parseInt(token.substring(1));
            if (number < 1 || number > Limits.PARAMETERS) {
                throw SqlException.limit("variable number must be between ?1 and ?" + Limits.PARAMETERS);
            }
        } else {
            number = named.getOrDefault(token, count + 1);
            named.put(token, number);
        }
        if (number > Limits.PARAMETERS) {
            throw SqlException.limit("too many SQL variables: the limit is " + Limits.PARAMETERS);
        }
        count = Math.max(count, number);
        return number - 1;
    }
}
