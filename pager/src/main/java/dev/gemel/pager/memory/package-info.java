/**
 * The JVM's one {@linkplain dev.gemel.pager.memory.MemoryBudget memory budget}. Whatever grows with the data charges its
 * heap to a {@linkplain dev.gemel.pager.memory.MemoryAccount account}. One that is refused spills to disk, and caches
 * are evicted to make room for the rest.
 */
package dev.gemel.pager.memory;
