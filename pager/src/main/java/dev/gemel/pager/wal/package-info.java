/**
 * The write-ahead log, {@code PATH-wal}. All numbers are big-endian.
 *
 * <p>The file is two 4 KiB {@linkplain dev.gemel.pager.wal.WalHeader header} slots, then numbered <em>slots</em> of
 * one page each. A slot holds a {@linkplain dev.gemel.pager.wal.Frame frame}. Frames also have a <em>position</em>,
 * which counts all frames that the database has ever had, so a position names one frame for good while its slot is
 * reused. {@link dev.gemel.pager.wal.Regions} maps positions to slots.
 *
 * <p>A frame's metadata is the last 32 bytes of its page, not a header in front of it. So frames are aligned to
 * sectors: writing one never touches a sector of an earlier, synced frame, and a checkpoint copies frames as they are.
 */
package dev.gemel.pager.wal;
