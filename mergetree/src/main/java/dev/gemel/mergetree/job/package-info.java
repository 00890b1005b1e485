/**
 * Flushes, merges and folds, and when they run.
 *
 * <p>In the background a job takes three steps. With the write lock it is <em>scheduled</em>: a generation is frozen, and
 * pages are reserved in the meta-tree. Without it the job <em>runs</em>, on a snapshot, and writes segments straight to the
 * database file. With the lock again it is <em>linked</em>, if its inputs are still as they were. One process at a time
 * does this, under the MERGER lock, so a reservation that its holder finds is a dead job's and is freed. Nothing that an
 * unlinked job wrote is ever trusted, and its inputs are untouched, so a crash at any step loses and leaks nothing.
 *
 * <p>A writer can do all three steps in its own transaction, and does when memory would otherwise run out.
 */
package dev.gemel.mergetree.job;
