package dev.gemel.sql.function.json;

import dev.gemel.sql.function.text.Literals;
import dev.gemel.sql.function.text.Utf8;
import dev.gemel.sql.value.ByteSink;
import java.util.Arrays;

/** The meaning of JSON string literals. */
final class JsonStrings {
    private JsonStrings() {}

    /** A string node that means the given text. */
    static JsonNode of(byte[] text, int start, int end) {
        return JsonNode.leaf(JsonNode.Kind.TEXT, Literals.escapeJson(text, start, end, new ByteSink()));
    }

    /** Whether two strings mean the same text, however they are escaped. */
    static boolean same(JsonNode a, JsonNode b) {
        if (Arrays.equals(a.bytes, a.start, a.end, b.bytes, b.start, b.end)) {
            return true;
        }
        if (!hasEscape(a) && !hasEscape(b)) {
            return false;
        }
        return Arrays.equals(
                decode(a, new ByteSink()).toBytes(), decode(b, new ByteSink()).toBytes());
    }

    private static boolean hasEscape(JsonNode string) {
        for (int i = string.start; i < string.end; i++) {
            if (string.bytes[i] == '\\') {
                return true;
            }
        }
        return false;
    }

    /** Appends the text that {@code string} means. */
    static ByteSink decode(JsonNode string, ByteSink out) {
        byte[] bytes = string.bytes;
        int end = string.end;
        for (int at = string.start; at < end; ) {
            byte c = bytes[at++];
            if (c != '\\' || at == end) {
                out.append(c);
                continue;
            }
            c = bytes[at++];
            int code = c == 'u' ? (int) Utf8.hex(bytes, at, end, 4) : -1;
            if (code < 0) {
                int control = "bfnrt".indexOf(c);
                out.append(control < 0 ? c : "\b\f\n\r\t".charAt(control));
                continue;
            }
            at += 4;
            if (Character.isHighSurrogate((char) code) && at + 6 <= end && bytes[at] == '\\' && bytes[at + 1] == 'u') {
                char low = (char) Utf8.hex(bytes, at + 2, end, 4);
                if (Character.isLowSurrogate(low)) {
                    code = Character.toCodePoint((char) code, low);
                    at += 6;
                }
            }
            Utf8.append(code, out);
        }
        return out;
    }
}
