/** The write mode that chooses itself: what each mode is reckoned to cost, and the running account of each tree. */
package dev.gemel.mergetree.auto;
