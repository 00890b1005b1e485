package dev.gemel.jdbc;

import dev.gemel.sql.catalog.Names;
import org.jspecify.annotations.Nullable;

/** A JDBC search pattern, which fits names in any letter case. A null pattern fits every name. */
final class NamePattern {
    private static final int ANY_TEXT = -1;
    private static final int ANY_CHARACTER = -2;

    /** Characters in lower case, and the two wildcards. */
    private final int[] parts;

    private int length;
    private final @Nullable String onlyName;

    NamePattern(@Nullable String pattern) {
        String text = pattern == null ? "%" : Names.fold(pattern);
        parts = new int[text.length()];
        StringBuilder literal = new StringBuilder();
        int at = 0;
        while (at < text.length()) {
            char c = text.charAt(at++);
            boolean escapes = c == '\\' && at < text.length() && "\\%_".indexOf(text.charAt(at)) >= 0;
            int part = escapes ? text.charAt(at++) : c == '%' ? ANY_TEXT : c == '_' ? ANY_CHARACTER : c;
            parts[length++] = part;
            if (part >= 0) {
                literal.append((char) part);
            }
        }
        onlyName = literal.length() == length ? literal.toString() : null;
    }

    /** The one name that fits, which can be looked up; null if there are wildcards. */
    @Nullable
    String onlyName() {
        return onlyName;
    }

    boolean matches(String name) {
        int p = 0;
        int n = 0;
        int afterAnyText = -1;
        int resume = 0;
        while (n < name.length()) {
            char c = name.charAt(n);
            if (p < length && parts[p] == ANY_TEXT) {
                if (++p == length) {
                    return true;
                }
                afterAnyText = p;
                resume = n;
            } else if (p < length && (parts[p] == ANY_CHARACTER || parts[p] == (c >= 'A' && c <= 'Z' ? c | ' ' : c))) {
                p++;
                n++;
            } else if (afterAnyText >= 0) {
                p = afterAnyText;
                n = ++resume;
            } else {
                return false;
            }
        }
        while (p < length && parts[p] == ANY_TEXT) {
            p++;
        }
        return p == length;
    }
}
