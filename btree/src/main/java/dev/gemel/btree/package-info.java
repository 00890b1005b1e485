/**
 * B+trees that map byte keys, in unsigned order, to byte values. {@link dev.gemel.btree.BTree} is the entry point.
 *
 * <h2>Format</h2>
 *
 * Fixed-width integers are big-endian. A varint has seven bits a byte, lowest first, with the high bit set on all but
 * the last byte. U is the number of bytes of a page that the pager leaves to its user. A tree is named by its root
 * page, which only a vacuum moves.
 *
 * <h3>Nodes</h3>
 *
 * <pre>
 * header  u8   0xA0 + height; a leaf has height 0, and a child is one lower than its parent
 *         u32  rightmost child (internal nodes only)
 * cells        in any order, with holes where cells were removed
 * gap
 * footer  u16  offset of each cell, the last cell's first
 *         u16  offset of the gap
 *         u16  free bytes: the gap and the holes
 *         u16  number of cells; this field ends at U
 * </pre>
 *
 * Every node but a root leaf has at least one cell. With C = U - 11, a leaf cell has at most C/2 - 2 bytes, so a full
 * leaf and one more cell always fit two pages.
 *
 * <h3>Internal cells</h3>
 *
 * <pre>
 * varint length + 1, separator, u32 child
 * 0x00, u32 child                             the separator is omitted
 * </pre>
 *
 * The child holds the keys below the separator; an equal key goes right. When a leaf splits, the separator is the
 * shortest prefix of the right leaf's first key that exceeds the left leaf's last. One longer than S = C/8 - 8 is
 * omitted, which keeps the fan-out above 8. It then stands for whatever is now the first key to its right.
 *
 * <h3>Leaf cells</h3>
 *
 * <pre>
 * (a) varint key length + 1, key, varint value length + 1, value
 * (b) varint key length + 1, key, 0x00, varint local length, start of the value, varint overflow length, array
 * (c) 0x00, varint local length, start of the key, varint length of the key's rest, varint value length, array
 * </pre>
 *
 * The overflow bytes of (b) are the rest of the value. Those of (c) are the rest of the key and then the whole value.
 * Type (c) keeps S bytes of the key, so separators are made without reading overflow pages.
 *
 * <h3>Overflow</h3>
 *
 * Overflow bytes fill data pages of U bytes each. The array that ends the cell lists them:
 *
 * <pre>
 * u8   depth of the overflow tree * 16 + number of direct pages
 * u32  each direct page: the first data pages, all but the last one and at most 15
 * u32  root of the overflow tree, which holds the other data pages
 * </pre>
 *
 * A tree of depth 0 is one data page. A deeper one is a page of U/4 pointers to trees one less deep, filled from the
 * left and 0 where unused. The depth is the least that suffices. So any offset is reached in a few reads, and an append
 * changes only the right edge.
 *
 * <h2>Damage</h2>
 *
 * The pager checksums pages, but this package does not rely on it to stay in bounds. Heights rule out cycles, and cell
 * bounds are checked before a cell is exposed or copied. Inner loops leave the rest to the JVM's array checks, which the
 * public methods report as {@code CORRUPT}.
 */
package dev.gemel.btree;
