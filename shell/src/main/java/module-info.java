import org.jspecify.annotations.NullMarked;

/** The command-line shell. */
@NullMarked
module dev.gemel.shell {
    requires static org.jspecify;
    requires dev.gemel.jdbc;
    requires info.picocli;
    requires org.apache.commons.csv;
    requires org.jline.reader;
    requires org.jline.terminal;

    opens dev.gemel.shell to
            info.picocli;
}
