package dev.gemel.sql.bind;

import dev.gemel.sql.command.ResultColumn;
import dev.gemel.sql.logical.Query;
import java.util.ArrayList;
import java.util.List;

/** A query, with what the statement around it needs to know of its columns. */
public record BoundQuery(Query query, List<Output> outputs) {
    public List<ResultColumn> columns() {
        List<ResultColumn> columns = new ArrayList<>();
        for (Output output : outputs) {
            columns.add(output.description());
        }
        return List.copyOf(columns);
    }
}
