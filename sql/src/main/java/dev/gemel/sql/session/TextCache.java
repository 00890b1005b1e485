package dev.gemel.sql.session;

import dev.gemel.pager.memory.MemoryAccount;
import dev.gemel.pager.memory.MemoryBudget;
import dev.gemel.pager.memory.MemoryUse;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The most recently used of some things that were made from SQL texts, as far as the JVM's budget has room for them. */
final class TextCache<T> {
    static final int MAX_TEXT_CHARS = 1 << 14;

    /** So much is kept whatever the budget says, or a busy JVM would parse every statement. */
    private static final long FREE_BYTES = 64 << 10;

    private static final long REQUEST_BYTES = 64 << 10;

    private static final class Entry<T> {
        final T value;
        long bytes;

        Entry(T value) {
            this.value = value;
        }
    }

    private final int capacity;
    private final Map<String, Entry<T>> entries = new LinkedHashMap<>(16, 0.75f, true);
    private @Nullable MemoryAccount account;
    private long usedBytes;
    private long grantedBytes = FREE_BYTES;

    TextCache(int capacity) {
        this.capacity = capacity;
    }

    @Nullable
    T get(String text) {
        Entry<T> entry = text.length() > MAX_TEXT_CHARS ? null : entries.get(text);
        return entry == null ? null : entry.value;
    }

    /** Adds or replaces an entry, or changes its size. */
    void put(String text, T value, long bytes) {
        if (text.length() > MAX_TEXT_CHARS) {
            return;
        }
        Entry<T> entry = new Entry<>(value);
        entry.bytes = bytes;
        Entry<T> replaced = entries.put(text, entry);
        usedBytes += bytes - (replaced == null ? 0 : replaced.bytes);
        if (usedBytes > grantedBytes) {
            account = account != null ? account : MemoryBudget.open(MemoryUse.PLANS);
            long more = usedBytes - grantedBytes + REQUEST_BYTES;
            grantedBytes += account.tryReserve(more) ? more : 0;
        }
        for (Iterator<Entry<T>> oldest = entries.values().iterator();
                entries.size() > capacity || usedBytes > grantedBytes; ) {
            usedBytes -= oldest.next().bytes;
            oldest.remove();
        }
    }

    void close() {
        entries.clear();
        usedBytes = 0;
        if (account != null) {
            account.close();
        }
    }
}
