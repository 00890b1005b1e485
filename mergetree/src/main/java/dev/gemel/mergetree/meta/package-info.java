/**
 * The meta-tree: a b-tree that lists the trees, their segments, the versions and the space that running jobs hold. It
 * changes in ordinary transactions, so it has snapshots, savepoints and crash safety for free.
 *
 * <h2>Format</h2>
 *
 * Integers are big-endian. The root page's words for the layers above the pager are:
 *
 * <pre>
 * 0  the meta-tree's root page, or 0 while it is empty
 * 1  a random stamp, new with each change to the meta-tree; caches are keyed by it
 * 2  the last tree id given out; 1 and 2 are never given out, and exist without a row
 * 3  a random stamp, new with each change to the V and U rows
 * 4  the current epoch, less one
 * 5  how many versions to keep, or 0
 * 6  how many times versions were dropped or restored
 * </pre>
 *
 * A row's key starts with a letter:
 *
 * <pre>
 * C u64 tree                   u8 {@link dev.gemel.mergetree.auto.Choice} of the automatic mode, unless it is 0 (format 2)
 * R u32 first page             u32 pages reserved by a job
 * S u64 tree, u64 level,       u64 newest flush in the level, u32 first page, u32 pages, u64 stamp, u32 entries,
 *   u32 age, the last key      u32 deletes, u32 operands, u32 shadows, u32 retained, u64 greatest epoch, u64 word 6 as it
 *                              was, u8 compression, u8 1 if written as the oldest level, the separator
 * T u64 tree                   u32 b-tree root or 0, u64 memory start, u64 flushes, u64 stamp of its S rows,
 *                              u64 reshapes, u64 bytes flushed, u64 bytes merged, and then its declarations, newest
 *                              first: u64 epoch, u8 1 if it exists, u8 write mode, u8 compression
 * U u64 first undone epoch     u64 last undone epoch, u64 word 6 after that restore
 * V u64 serial number          u64 epoch, u64 creation time in Unix milliseconds, the name in UTF-8
 * </pre>
 *
 * Write modes count from b-tree = 0, and compressions from none = 0, lz4, zstd. Tree 2 holds the properties: a key of one
 * byte and a value of eight. {@link dev.gemel.mergetree.meta.Level} explains levels and separators.
 */
package dev.gemel.mergetree.meta;
