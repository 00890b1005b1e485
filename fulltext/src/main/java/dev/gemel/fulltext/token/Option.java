package dev.gemel.fulltext.token;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import java.util.ArrayList;
import java.util.List;

/** An argument of a built-in tokenizer. */
record Option(String key, String value) {
    static List<Option> of(List<String> words) {
        if (words.size() % 2 != 0) {
            throw new Option(words.get(words.size() - 1), "").bad();
        }
        List<Option> options = new ArrayList<>();
        for (int i = 0; i < words.size(); i += 2) {
            options.add(new Option(Names.fold(words.get(i)), words.get(i + 1)));
        }
        return options;
    }

    int digit(int most) {
        if (value.length() != 1 || value.charAt(0) < '0' || value.charAt(0) > '0' + most) {
            throw bad();
        }
        return value.charAt(0) - '0';
    }

    SqlException bad() {
        return SqlException.error("error in tokenizer constructor: cannot take " + key + " '" + value + "'");
    }
}
