package dev.gemel.tests.crash;

import dev.gemel.pager.io.DataFile;
import dev.gemel.pager.io.DiskFileSystem;
import dev.gemel.pager.io.FileSystem;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;

/** The real disk, with a hook before each call. Unlike {@link SimulatedDisk}, it is for any number of threads. */
final class InterceptedDisk {
    interface Hook {
        /** {@code file} is empty for a call of the file system itself. It may throw, to make the call fail. */
        void before(String method, String file) throws Exception;
    }

    private InterceptedDisk() {}

    static FileSystem with(Hook hook) {
        return intercept(FileSystem.class, DiskFileSystem.INSTANCE, "", hook);
    }

    private static <T> T intercept(Class<T> type, T target, String file, Hook hook) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    if (method.getName().equals("equals")) {
                        return System.identityHashCode(proxy) == System.identityHashCode(arguments[0]);
                    }
                    if (!method.getName().equals("hashCode")) {
                        hook.before(method.getName(), file);
                    }
                    try {
                        Object result = method.invoke(target, arguments);
                        return result instanceof DataFile opened
                                ? intercept(DataFile.class, opened, opened.name(), hook)
                                : result;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }
}
