package dev.gemel.shell.text;

import dev.gemel.shell.ShellException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Decodes scripts and CSV files. A byte-order mark decides the encoding; without one it is the given encoding, UTF-16
 * if the zero bytes show it, or UTF-8. A code page is never guessed, and no byte is ever replaced. In a dump, text has
 * whatever bytes the database held, so those that are not UTF-8 are passed on as {@link RawBytes}.
 */
public final class TextInput extends Reader {
    private static final String DUMP_START = "PRAGMA foreign_keys=OFF;";

    private final InputStream in;
    private final String name;
    private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();
    private final CharBuffer chars = CharBuffer.allocate(1 << 14).flip();
    private final CharsetDecoder decoder;
    private final boolean keepsRawBytes;
    private boolean drained;
    private long line = 1;

    public TextInput(InputStream in, String name, @Nullable Charset given) throws IOException {
        this.in = in;
        this.name = name;
        while (bytes.remaining() < 4 && !drained) {
            fill();
        }
        decoder = detect(given).newDecoder();
        keepsRawBytes = given == null && decoder.charset().equals(StandardCharsets.UTF_8) && startsAsDump();
    }

    /** It reads on only for as long as the text fits, so that a program that feeds the shell line by line is not stalled. */
    private boolean startsAsDump() throws IOException {
        for (int i = 0; i < DUMP_START.length(); i++) {
            while (i >= bytes.remaining() && !drained) {
                fill();
            }
            if (i >= bytes.remaining() || bytes.get(bytes.position() + i) != DUMP_START.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    public static TextInput open(String file, @Nullable Charset given) throws IOException {
        InputStream in;
        try {
            if (Files.isDirectory(Path.of(file))) {
                throw new ShellException("cannot read " + file + ": it is a directory");
            }
            in = Files.newInputStream(Path.of(file));
        } catch (NoSuchFileException | InvalidPathException e) {
            throw new ShellException("cannot read " + file + ": no such file", e);
        } catch (AccessDeniedException e) {
            throw new ShellException("cannot read " + file + ": permission denied", e);
        }
        try {
            return new TextInput(in, file, given);
        } catch (IOException | RuntimeException e) {
            in.close();
            throw e;
        }
    }

    public static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new ShellException("unknown encoding " + name + "; try utf-8, utf-16le or windows-1252", e);
        }
    }

    private Charset detect(@Nullable Charset given) {
        if (skip(0xEF, 0xBB, 0xBF)) {
            return StandardCharsets.UTF_8;
        } else if (skip(0xFF, 0xFE, 0, 0)) {
            return Charset.forName("UTF-32LE");
        } else if (skip(0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32BE");
        } else if (skip(0xFF, 0xFE)) {
            return StandardCharsets.UTF_16LE;
        } else if (skip(0xFE, 0xFF)) {
            return StandardCharsets.UTF_16BE;
        } else if (given != null) {
            return given;
        } else if (skip('P', 'K', 3, 4) || skip(0xD0, 0xCF, 0x11, 0xE0) || skip(0x1F, 0x8B)) {
            throw new ShellException(name + " is a spreadsheet or an archive, not text; save it as CSV or unpack it");
        }
        int[] zeroes = new int[2];
        int sample = Math.min(bytes.remaining(), 512);
        for (int i = 0; i < sample; i++) {
            zeroes[i & 1] += bytes.get(i) == 0 ? 1 : 0;
        }
        if (Math.max(zeroes[0], zeroes[1]) > sample / 8 && Math.min(zeroes[0], zeroes[1]) <= sample / 32) {
            return zeroes[1] > zeroes[0] ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
        }
        return StandardCharsets.UTF_8;
    }

    private boolean skip(int... mark) {
        for (int i = 0; i < mark.length; i++) {
            if (i >= bytes.remaining() || bytes.get(i) != (byte) mark[i]) {
                return false;
            }
        }
        bytes.position(mark.length);
        return true;
    }

    private void fill() throws IOException {
        bytes.compact();
        int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
        drained = count < 0;
        bytes.position(bytes.position() + Math.max(0, count)).flip();
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        if (!chars.hasRemaining() && !decode()) {
            return -1;
        }
        int count = Math.min(length, chars.remaining());
        chars.get(into, offset, count);
        for (int i = offset; i < offset + count; i++) {
            line += into[i] == '\n' ? 1 : 0;
        }
        return count;
    }

    /** The text before a bad byte is handed out first, so that the error has the right line. */
    private boolean decode() throws IOException {
        while (true) {
            CoderResult result = decoder.decode(bytes, chars.clear(), drained);
            if (chars.flip().hasRemaining()) {
                return true;
            }
            if (result.isError() && keepsRawBytes) {
                chars.clear().put(RawBytes.toChar(bytes.get())).flip();
                return true;
            } else if (result.isError()) {
                throw new ShellException(String.format(
                        Locale.ROOT,
                        "%s, line %d: byte 0x%02X is not valid %s; name the file's encoding, such as --encoding"
                                + " windows-1252",
                        name,
                        line,
                        bytes.get(bytes.position()),
                        decoder.charset().name()));
            }
            if (drained) {
                return false;
            }
            fill();
        }
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
