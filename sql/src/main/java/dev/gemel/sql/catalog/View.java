package dev.gemel.sql.catalog;

import dev.gemel.sql.syntax.Select;
import java.util.List;

/**
 * A view. Its query is bound where it is used; unless the view is temporary, the query sees only its own schema.
 *
 * @param columnNames the declared names; empty when the query gives them
 */
public record View(String name, SchemaId schema, List<String> columnNames, Select select, String sql) {}
