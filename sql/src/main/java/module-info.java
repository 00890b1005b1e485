import org.jspecify.annotations.NullMarked;

/** The SQL layer: parser, catalog, planner and operators. */
@NullMarked
module dev.gemel.sql {
    requires static org.jspecify;
    requires transitive dev.gemel.mergetree;
    requires static org.antlr.antlr4.runtime;
}
