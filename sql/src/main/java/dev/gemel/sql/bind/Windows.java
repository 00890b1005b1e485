package dev.gemel.sql.bind;

import dev.gemel.sql.SqlException;
import dev.gemel.sql.catalog.Names;
import dev.gemel.sql.syntax.Select;
import dev.gemel.sql.syntax.Window;
import java.util.List;

/** Named windows. */
final class Windows {
    static final Window.Frame DEFAULT_FRAME = new Window.Frame(
            Window.Unit.RANGE,
            new Window.Boundary(Window.Edge.UNBOUNDED_PRECEDING, null),
            new Window.Boundary(Window.Edge.CURRENT_ROW, null),
            Window.Exclude.NO_OTHERS);

    private Windows() {}

    /** Checks the definitions, used or not. */
    static List<Select.NamedWindow> checked(List<Select.NamedWindow> definitions) {
        for (int i = 1; i < definitions.size(); i++) {
            resolve(definitions.get(i).window(), definitions.subList(0, i));
        }
        return definitions;
    }

    /** Fills in what a window takes from the one that it names. A definition can extend only those before it. */
    static Window resolve(Window window, List<Select.NamedWindow> known) {
        String name = window.base();
        if (name == null) {
            return window;
        }
        int index = known.size() - 1;
        while (index >= 0 && !Names.same(known.get(index).name(), name)) {
            index--;
        }
        if (index < 0) {
            throw SqlException.error("no such window: " + name);
        }
        // As in SQLite, the first definition extends nothing, whatever it names.
        Window base =
                index == 0 ? known.get(0).window() : resolve(known.get(index).window(), known.subList(0, index));
        if (window.bare()) {
            return base;
        }
        String overridden = !window.partitionBy().isEmpty()
                ? "PARTITION clause"
                : !window.orderBy().isEmpty() && !base.orderBy().isEmpty()
                        ? "ORDER BY clause"
                        : base.frame() != null ? "frame specification" : null;
        if (overridden != null) {
            throw SqlException.error("cannot override " + overridden + " of window: " + name);
        }
        return new Window(
                null,
                false,
                base.partitionBy(),
                window.orderBy().isEmpty() ? base.orderBy() : window.orderBy(),
                window.frame());
    }
}
