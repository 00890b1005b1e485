/** Entries in key order, wherever they are kept: how several sources merge, and which entry of a key a reader gets. */
package dev.gemel.mergetree.entry;
