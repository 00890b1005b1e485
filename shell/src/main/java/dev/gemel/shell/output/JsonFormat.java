package dev.gemel.shell.output;

import java.io.IOException;
import java.io.Writer;
import java.util.HexFormat;
import java.util.List;

/** An array with an object for each row. */
final class JsonFormat implements Format {
    private final Writer out;
    private final List<Cell> names;
    private boolean started;

    JsonFormat(Writer out, List<Cell> names) {
        this.out = out;
        this.names = names;
    }

    @Override
    public void row(List<Cell> cells) throws IOException {
        out.write(started ? ",\n{" : "[{");
        started = true;
        for (int i = 0; i < cells.size(); i++) {
            Cell cell = cells.get(i);
            out.write(i == 0 ? "" : ",");
            string(names.get(i).text());
            out.write(':');
            switch (cell.kind()) {
                case NULL -> out.write("null");
                case NUMBER -> out.write(cell.text().replace("Inf", "9.0e+999"));
                case TEXT -> string(cell.text());
            }
        }
        out.write('}');
    }

    private void string(String text) throws IOException {
        out.write('"');
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            int escape = "\"\\\n\r\t".indexOf(c);
            if (escape >= 0) {
                out.write('\\');
                out.write("\"\\nrt".charAt(escape));
            } else if (c < ' ') {
                out.write("\\u" + HexFormat.of().toHexDigits(c));
            } else {
                out.write(c);
            }
        }
        out.write('"');
    }

    @Override
    public void end() throws IOException {
        out.write("]\n");
    }
}
