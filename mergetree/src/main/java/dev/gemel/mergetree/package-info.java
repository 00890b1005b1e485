/**
 * An embedded, transactional store of ordered trees, usable without SQL. Start at {@link dev.gemel.mergetree.Store}.
 *
 * <p>Each tree is a b-tree with a merge-tree over it. A write goes to either, as its {@link
 * dev.gemel.mergetree.WriteMode} says, and a read merges both. The subpackages are internal, and each depends only on
 * those after it: {@code engine}, {@code job}, {@code view}, {@code meta} and {@code memory}, {@code entry}, {@code
 * segment}, and {@code scan} and {@code auto}.
 */
package dev.gemel.mergetree;
