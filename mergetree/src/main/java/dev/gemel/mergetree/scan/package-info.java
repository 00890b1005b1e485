/** What trees and cursors offer to the query engine beyond the public API: batches, parallel scans and range statistics. */
package dev.gemel.mergetree.scan;
