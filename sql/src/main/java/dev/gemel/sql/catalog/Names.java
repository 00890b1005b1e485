package dev.gemel.sql.catalog;

import dev.gemel.sql.parse.SqlParser;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The rules for identifiers: as in SQLite, only ASCII letters are alike in both cases. */
public final class Names {
    private Names() {}

    public static boolean same(String a, String b) {
        if (a.length() != b.length()) {
            return false;
        } else if (a.equals(b)) {
            return true;
        }
        for (int i = 0; i < a.length(); i++) {
            if (lower(a.charAt(i)) != lower(b.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    /** Returns the form of a name that is used as a key in maps. */
    public static String fold(String name) {
        int first = 0;
        while (first < name.length() && lower(name.charAt(first)) == name.charAt(first)) {
            first++;
        }
        if (first == name.length()) {
            return name;
        }
        char[] folded = name.toCharArray();
        for (int i = first; i < folded.length; i++) {
            folded[i] = lower(folded[i]);
        }
        return new String(folded);
    }

    /** Equal for names that are the {@link #same}. */
    static int hash(String name) {
        int hash = 0;
        for (int i = 0; i < name.length(); i++) {
            hash = (hash + (name.charAt(i) | 0x20)) * 0x9E3779B1;
        }
        return hash ^ hash >>> 16;
    }

    /** Whether a name is kept for the engine's own objects. */
    public static boolean isReserved(String name) {
        return fold(name).startsWith("sqlite_");
    }

    /** Returns the name in double quotes. */
    public static String quote(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    /** Returns the name as it is if it is a plain word and no keyword, and else in double quotes. */
    public static String quoteIfNeeded(String name) {
        boolean plain = !name.isEmpty() && !Character.isDigit(name.charAt(0));
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            plain &= c == '_' || (c < 0x80 && Character.isLetterOrDigit(c));
        }
        return plain && !SqlParser.isKeyword(name) ? name : quote(name);
    }

    /** Whether a name means the rowid, in a table that has no column of that name. */
    public static boolean isRowid(String name) {
        return same(name, "rowid") || same(name, "oid") || same(name, "_rowid_");
    }

    /** Makes a result's labels fit to be the names of columns: a repeated one gets {@code :1}, {@code :2} and so on. */
    public static List<String> distinct(List<String> labels) {
        List<String> names = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        for (String label : labels) {
            String name = same(label, "true") || same(label, "false") ? "column" + (names.size() + 1) : label;
            int digits = name.length();
            while (digits > 0 && Character.isDigit(name.charAt(digits - 1))) {
                digits--;
            }
            String stem = digits > 0 && name.charAt(digits - 1) == ':' ? name.substring(0, digits - 1) : name;
            for (int count = 1; !taken.add(fold(name)); count++) {
                name = stem + ":" + count;
            }
            names.add(name);
        }
        return names;
    }

    private static char lower(char c) {
        return c >= 'A' && c <= 'Z' ? (char) (c + 'a' - 'A') : c;
    }
}
