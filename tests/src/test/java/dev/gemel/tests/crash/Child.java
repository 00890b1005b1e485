package dev.gemel.tests.crash;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Another JVM, on this one's class path, and the lines that it prints. Closing it kills it. */
final class Child implements AutoCloseable {
    /** For a JVM that starts quickly. */
    static final List<String> QUICK = List.of("-Xmx128m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

    /** For a JVM that needs more to run at all, such as a file of options: {@code -Dgemel.childFlag=@FILE}. */
    private static final List<String> EXTRA_FLAGS =
            Stream.ofNullable(System.getProperty("gemel.childFlag")).toList();

    /** Long enough that only a hang reaches it. */
    private static final long PATIENCE_SECONDS = Scale.of(60, 3600);

    private final Process process;
    private final Thread listener = new Thread(this::listen);

    // Guarded by this.
    private final List<String> lines = new ArrayList<>();
    private boolean ended;

    private Child(List<String> command) throws IOException {
        process = new ProcessBuilder(command).redirectErrorStream(true).start();
        listener.start();
    }

    static Child start(Class<?> main, Object... arguments) throws IOException {
        return start(QUICK, main, arguments);
    }

    static Child start(List<String> flags, Class<?> main, Object... arguments) throws IOException {
        return start(List.of(), System.getProperty("java.class.path"), flags, main, arguments);
    }

    /** {@code launcher} is a command that runs the rest of its command line. */
    static Child start(List<String> launcher, String classPath, List<String> flags, Class<?> main, Object... arguments)
            throws IOException {
        return start(Path.of(System.getProperty("java.home")), launcher, classPath, flags, main, arguments);
    }

    static Child startOn(Path jdk, List<String> flags, Class<?> main, Object... arguments) throws IOException {
        return start(jdk, List.of(), System.getProperty("java.class.path"), flags, main, arguments);
    }

    private static Child start(
            Path jdk, List<String> launcher, String classPath, List<String> flags, Class<?> main, Object[] arguments)
            throws IOException {
        List<String> command = new ArrayList<>(launcher);
        command.add(jdk.resolve("bin").resolve("java").toString());
        command.addAll(EXTRA_FLAGS);
        command.addAll(flags);
        command.addAll(List.of("-ea", "-XX:-UsePerfData", "-cp", classPath, main.getName()));
        for (Object argument : arguments) {
            command.add(argument.toString());
        }
        return new Child(command);
    }

    /** Called by a child: it dies with its parent, and at any uncaught exception. */
    static void tieToParent() {
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            failure.printStackTrace(System.out);
            Runtime.getRuntime().halt(1);
        });
        Thread watcher = new Thread(() -> {
            try {
                System.in.readAllBytes();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            Runtime.getRuntime().halt(2);
        });
        watcher.setDaemon(true);
        watcher.start();
    }

    private void listen() {
        try (BufferedReader output = process.inputReader(UTF_8)) {
            for (String line; (line = output.readLine()) != null; ) {
                add(line);
            }
        } catch (IOException e) {
            add(e.toString());
        } finally {
            synchronized (this) {
                ended = true;
                notifyAll();
            }
        }
    }

    private synchronized void add(String line) {
        lines.add(line);
        notifyAll();
    }

    synchronized List<String> lines() {
        return List.copyOf(lines);
    }

    /** Waits for a line that starts with {@code prefix}, at index {@code from} or later. */
    synchronized void await(String prefix, int from) throws InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        for (int next = from; ; ) {
            while (next < lines.size()) {
                if (lines.get(next++).startsWith(prefix)) {
                    return;
                }
            }
            if (ended || System.nanoTime() > deadline) {
                throw new AssertionError("the child never said '" + prefix + "':\n" + tail());
            }
            wait(1000);
        }
    }

    /** Waits for the child to end by itself, and returns what it printed. */
    List<String> finish() throws InterruptedException {
        if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
            throw new AssertionError("the child did not end:\n" + tail());
        }
        listener.join();
        if (process.exitValue() != 0) {
            throw new AssertionError("the child failed:\n" + tail());
        }
        return lines();
    }

    /** Kills a child that must still be running, and returns all that it printed. */
    List<String> kill() throws InterruptedException {
        boolean alive = process.isAlive();
        close();
        listener.join();
        if (!alive) {
            throw new AssertionError("the child ended by itself:\n" + tail());
        }
        return lines();
    }

    private synchronized String tail() {
        return String.join("\n", lines.subList(Math.max(0, lines.size() - 40), lines.size()));
    }

    /** The handle, unlike the process, leaves the pipe open for its last lines to be read. */
    @Override
    public void close() {
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }
}
