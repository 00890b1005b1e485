package dev.gemel.sql.parse;

import dev.gemel.sql.syntax.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One statement of a text.
 *
 * @param text from its first token to its last, without the semicolon; the tree's offsets are into this
 * @param blanks what stands between that and the semicolon, unless it has a comment
 * @param end the offset in the whole text just past the statement and its semicolon
 * @param parameterNames for each parameter its name with the prefix, or null for a bare {@code ?}
 */
public record Parsed(Statement statement, String text, String blanks, int end, List<@Nullable String> parameterNames) {}
