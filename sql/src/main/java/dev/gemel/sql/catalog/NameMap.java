package dev.gemel.sql.catalog;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map from names, in any letter case. A changed map shares all but a few hundred bytes with the old one:
 * it is a hash table of 64 times 64 chains, of which a change copies the path to one.
 */
public final class NameMap<V> {
    private static final int BITS = 6;
    private static final int MASK = (1 << BITS) - 1;
    private static final NameMap<?> EMPTY = new NameMap<>(new Object[MASK + 1], 0);

    private static final class Link {
        final String name;
        final int hash;
        final Object value;
        final @Nullable Link next;

        Link(String name, int hash, Object value, @Nullable Link next) {
            this.name = name;
            this.hash = hash;
            this.value = value;
            this.next = next;
        }
    }

    /** Each element is null, or an array of chains. */
    private final @Nullable Object[] groups;

    private final int size;

    private NameMap(@Nullable Object[] groups, int size) {
        this.groups = groups;
        this.size = size;
    }

    @SuppressWarnings("unchecked")
    public static <V> NameMap<V> empty() {
        return (NameMap<V>) EMPTY;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    @SuppressWarnings("unchecked")
    public @Nullable V get(String name) {
        Link link = size == 0 ? null : find(name, Names.hash(name));
        return link == null ? null : (V) link.value;
    }

    private @Nullable Link find(String name, int hash) {
        @Nullable Link[] chains = (Link[]) groups[hash >>> BITS & MASK];
        Link link = chains == null ? null : chains[hash & MASK];
        while (link != null && (link.hash != hash || !Names.same(link.name, name))) {
            link = link.next;
        }
        return link;
    }

    /** Returns this map with another value for a name, or with null, without the name. */
    @SuppressWarnings("ReferenceEquality")
    public NameMap<V> with(String name, @Nullable V value) {
        int hash = Names.hash(name);
        Link old = find(name, hash);
        if (old == null && value == null) {
            return this;
        }
        @Nullable Link[] shared = (Link[]) groups[hash >>> BITS & MASK];
        @Nullable Link[] chains = shared == null ? new Link[MASK + 1] : shared.clone();
        Link chain = old == null ? chains[hash & MASK] : old.next;
        for (Link link = chains[hash & MASK]; old != null && link != null && link != old; link = link.next) {
            chain = new Link(link.name, link.hash, link.value, chain);
        }
        chains[hash & MASK] = value == null ? chain : new Link(name, hash, value, chain);
        @Nullable Object[] copy = groups.clone();
        copy[hash >>> BITS & MASK] = chains;
        return new NameMap<>(copy, size + (value == null ? 0 : 1) - (old == null ? 0 : 1));
    }

    /** A new list, in no order. */
    @SuppressWarnings("unchecked")
    public List<V> values() {
        List<V> values = new ArrayList<>(size);
        for (int i = 0; values.size() < size; i++) {
            @Nullable Link[] chains = (Link[]) groups[i];
            for (int j = 0; chains != null && j < chains.length; j++) {
                for (Link link = chains[j]; link != null; link = link.next) {
                    values.add((V) link.value);
                }
            }
        }
        return values;
    }
}
