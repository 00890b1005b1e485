/**
 * Segments: sorted, immutable runs of merge-tree entries, each in one extent of pages.
 *
 * <p>An entry has a key, a kind ({@link dev.gemel.mergetree.segment.EntryKind}), a version epoch and a value. Keys
 * ascend in unsigned byte order. A key may have many entries, newest first, so their epochs do not ascend.
 *
 * <h2>Format</h2>
 *
 * Fixed-width integers are little-endian. A varint has seven bits a byte, lowest first, with the high bit set on all
 * but the last byte. Checksums are CRC32C. Nothing depends on where the extent lies, so it can be moved by copying.
 *
 * <pre>
 * regions | filter | index | unused | description, which ends the extent's last page
 * </pre>
 *
 * <h3>Regions</h3>
 *
 * A region is the unit of reading, checking and compression. Regions follow each other without padding.
 *
 * <pre>
 * entries, u16 offset of each restart entry, u16 number of restarts, 0x00      as is
 * the same without the 0x00, compressed; u32 its raw length; u8 codec           1 = LZ4 block, 2 = Zstandard frame
 * </pre>
 *
 * A region that compression does not shrink by an eighth is stored as is. An entry is:
 *
 * <pre>
 * varint  bytes shared with the previous key; 0 in a restart entry, which is every 16th
 * varint  length of the rest of the key
 * varint  value length * 8 + (4 if there is an epoch) + kind
 * varint  epoch, unless it is 0
 * the rest of the key, the value
 * </pre>
 *
 * <h3>Filter</h3>
 *
 * A Bloom filter with 10 bits for each distinct key, in blocks of four u64. {@code BloomFilter} defines the hash and
 * the eight bits that a key sets in its one block.
 *
 * <h3>Index</h3>
 *
 * <pre>
 * varint length, the segment's first key
 * for each region: varint stored length, u32 checksum of the stored bytes, varint length, bound
 * </pre>
 *
 * A bound is at least the region's last key, and below the next region's first unless those two are equal. It is the
 * shorter of that last key and a prefix of that first one; the last bound is the segment's last key. So a key's newest
 * entry can only be in the first region whose bound is not below it. One short bound does the work of a minimum and a
 * maximum key in a fraction of the memory. Keeping the checksums here also catches a region left from an earlier use of
 * the extent.
 *
 * <h3>Description</h3>
 *
 * <pre>
 * u32 "GSG1"
 * u64 stamp, chosen by the writer to tell this segment from an earlier one in the same extent
 * u64 least epoch, u64 greatest epoch
 * u64 bytes of the regions before compression
 * u32 entries, u32 deletes, u32 upsert operands, u32 regions
 * u32 bytes of the regions, u32 of the filter, u32 of the index
 * u32 checksum of the filter, u32 of the index, u32 of the description's other 72 bytes
 * </pre>
 */
package dev.gemel.mergetree.segment;
