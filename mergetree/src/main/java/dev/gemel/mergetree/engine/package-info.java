/** The store API's implementation: where a write goes, the one cursor over everything, and transactions. */
package dev.gemel.mergetree.engine;
