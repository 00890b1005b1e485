package dev.gemel.tests.crash;

import dev.gemel.pager.IoMode;
import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.DiskFileSystem;
import dev.gemel.pager.io.FileSystem;
import dev.gemel.pager.io.RangeLock;
import dev.gemel.pager.shm.Locks;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** The real disk, but after some calls made under one lock it says so and stops, for the parent to kill the process. */
final class LockTrap implements FileSystem {
    static final String SPRUNG = "holding";

    enum Lock {
        CONNECT(Locks.DMS1, false),
        WRITER(Locks.WRITER, true),
        CHECKPOINTER(Locks.CHECKPOINTER, true),
        MERGER(Locks.MERGER, true);

        final long position;
        final boolean onShm;

        Lock(long position, boolean onShm) {
            this.position = position;
            this.onShm = onShm;
        }
    }

    private final FileSystem disk = DiskFileSystem.INSTANCE;
    private final Lock lock;
    private final AtomicInteger callsLeft;
    private volatile boolean held;

    LockTrap(Lock lock, int calls) {
        this.lock = lock;
        this.callsLeft = new AtomicInteger(calls);
    }

    @Override
    public DataFile open(String path, boolean writable, IoMode mode) {
        DataFile file = disk.open(path, writable, mode);
        return (DataFile) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {DataFile.class}, (proxy, method, arguments) -> {
                    try {
                        Object result = method.invoke(file, arguments);
                        if (result instanceof RangeLock taken && isTarget(path, (Long) arguments[0])) {
                            held = true;
                            return (RangeLock) () -> release(taken);
                        }
                        if (method.getName().equals("write") || method.getName().equals("sync")) {
                            count();
                        }
                        return result;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }

    private boolean isTarget(String path, long position) {
        return position == lock.position && path.endsWith("-shm") == lock.onShm;
    }

    private void release(RangeLock taken) {
        count();
        held = false;
        taken.close();
    }

    /** Every thread stops at its next count, so the lock is never released. */
    private void count() {
        if (held && callsLeft.decrementAndGet() < 0) {
            System.out.println(SPRUNG);
            while (true) {
                LockSupport.park();
            }
        }
    }

    @Override
    public String realPath(String path) {
        return disk.realPath(path);
    }

    @Override
    public boolean exists(String path) {
        return disk.exists(path);
    }

    @Override
    public void delete(String path) {
        disk.delete(path);
        count();
    }

    @Override
    public void syncDirectory(String path) {
        disk.syncDirectory(path);
    }

    @Override
    public DataFile temporary() {
        return disk.temporary();
    }
}
