/**
 * The in-memory trees: blind writes that are in the log and not yet in a segment.
 *
 * <p>A write is appended to a {@link dev.gemel.mergetree.memory.Buffer} that is private to its transaction. The commit
 * copies those bytes to the log, and to the end of the buffer that the JVM's connections share. Other processes fill their
 * own from the log. A buffer only grows, so a snapshot is a length. Nothing is hashed or sorted until someone reads.
 *
 * <p>A generation is freed when it has been flushed and the last snapshot from before that has ended. If memory runs
 * short first, it moves to a temporary file: see {@link dev.gemel.mergetree.memory.MemtablePressure}.
 *
 * <h2>Format</h2>
 *
 * The payloads of the log's logical frames form one stream. A commit adds a block for each tree that it wrote:
 *
 * <pre>
 * u64 tree id, u32 length of the entries (both big-endian), entries in the order they were written
 * </pre>
 *
 * An entry, in which a varint has seven bits a byte, lowest first:
 *
 * <pre>
 * varint  key length
 * varint  value length * 16 + (4 if there is an epoch) + kind; 8 is never set in the log
 * varint  epoch, unless it is 0
 * key, value
 * </pre>
 *
 * A schedule frame, whose payload is the byte 1, freezes what came before it: that <em>generation</em> is to be flushed,
 * and later blocks start the next. The commit that links the flush moves the log's logical start past the frame.
 */
package dev.gemel.mergetree.memory;
