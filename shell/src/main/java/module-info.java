import org.jspecify.annotations.NullMarked;

/** The command-line shell. */
@NullMarked
module dev.gemel.shell {
    requires static org.jspecify;
    requires dev.gemel.jdbc;
}
