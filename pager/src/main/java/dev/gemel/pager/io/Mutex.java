package dev.gemel.pager.io;

import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Takes the place of a monitor wherever the holder may wait or do I/O: before Java 24, a virtual thread that waits
 * inside a monitor blocks its carrier. Like a monitor, it can be taken when the heap is full.
 */
public final class Mutex extends ReentrantLock {
    private static final long POLL_NANOS = 100_000;

    @Override
    public void lock() {
        try {
            super.lock();
        } catch (OutOfMemoryError noRoomToQueue) {
            while (!tryLock()) {
                LockSupport.parkNanos(POLL_NANOS);
            }
        }
    }
}
