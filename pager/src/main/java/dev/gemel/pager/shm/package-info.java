/**
 * The shared-memory file, {@code PATH-shm}, and the locks. The file is never synced and means nothing once no process
 * has it open: the first to connect rebuilds it from the log. It is in the machine's own byte order.
 *
 * <p>It is 8 KiB of {@linkplain dev.gemel.pager.shm.SharedMemory header and reader slots}, then one
 * {@linkplain dev.gemel.pager.shm.FrameIndex index chunk} for each 4,096 slots of the log.
 */
package dev.gemel.pager.shm;
