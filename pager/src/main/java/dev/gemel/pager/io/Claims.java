package dev.gemel.pager.io;

import dev.gemel.pager.StorageException;
import java.security.Security;
import java.util.Objects;

/**
 * The files that any copy of Gemel in this JVM has open. A copy in another class loader must be refused before it opens
 * one, as closing it again would drop the first copy's locks.
 *
 * <p>They are listed in a security property, each in angle brackets. All class loaders see those, and unlike system properties,
 * no test framework saves and restores them.
 */
final class Claims {
    /** A literal is one object in all class loaders, so it is also the monitor. */
    private static final String PROPERTY = "dev.gemel.open";

    // The first read loads the JDK's own properties, which is I/O and so happens outside the monitor.
    static {
        listed();
    }

    private Claims() {}

    static void take(String identity, String name) {
        synchronized (PROPERTY) {
            String listed = listed();
            if (listed.contains(entry(identity))) {
                throw refusal(name);
            }
            Security.setProperty(PROPERTY, listed + entry(identity));
        }
    }

    static void release(String identity) {
        synchronized (PROPERTY) {
            Security.setProperty(PROPERTY, listed().replace(entry(identity), ""));
        }
    }

    static StorageException refusal(String name) {
        return new StorageException(
                StorageException.Kind.CANNOT_OPEN,
                "unable to open database file " + name + ": another copy of Gemel, in another class loader of"
                        + " this JVM, has it open; load the driver once, in a shared class loader");
    }

    private static String listed() {
        return Objects.requireNonNullElse(Security.getProperty(PROPERTY), "");
    }

    private static String entry(String identity) {
        return "<" + identity + ">";
    }
}
