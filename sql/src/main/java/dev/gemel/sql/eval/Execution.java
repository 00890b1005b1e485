package dev.gemel.sql.eval;

import dev.gemel.mergetree.Cursor;
import dev.gemel.mergetree.Tree;
import dev.gemel.mergetree.scan.Scannable;
import dev.gemel.pager.io.DataFile;
import dev.gemel.sql.catalog.Table;
import dev.gemel.sql.spill.Holder;
import dev.gemel.sql.spill.ScratchSpace;
import dev.gemel.sql.table.CursorHost;
import dev.gemel.sql.table.VirtualHost;
import dev.gemel.sql.value.Value;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of a statement or a trigger's body on one thread. It can run many times: {@link #reset} ends a run and frees
 * all that the run held. A worker has an execution of its own, which shares its parent's parameters and
 * {@linkplain SharedResult results}.
 */
public final class Execution implements CursorHost, Holder {
    private static final int STEPS_BETWEEN_CHECKS = 1024;

    private final Context context;
    private final Value[] parameters;
    private final @Nullable Execution parent;
    private final List<Holder> holders = new ArrayList<>();
    private @Nullable IdentityHashMap<Object, SharedResult> shared;
    private @Nullable ScratchSpace scratch;
    private int stepsLeft = STEPS_BETWEEN_CHECKS;
    private int writeEpoch;
    private boolean bounded = true;
    private volatile boolean stopped;

    /** The registers of the parameters are read as it runs. */
    public Execution(Context context, Value[] parameters) {
        this(context, parameters, null);
    }

    private Execution(Context context, Value[] parameters, @Nullable Execution parent) {
        this.context = context;
        this.parameters = parameters;
        this.parent = parent;
    }

    /** For evaluating a statement's literals while it is planned. It needs no reset. */
    public static Execution forPlanning(Context context) {
        Execution execution = new Execution(context, new Value[0]);
        execution.bounded = false;
        return execution;
    }

    @Override
    public boolean isBounded() {
        return bounded;
    }

    /** An execution for another thread, which ends with this one. Its operators must be made on this one's thread. */
    public Execution newWorker() {
        // It is read from the clock when first asked for, which two threads must not do at once.
        context.nowMillis();
        Execution worker = new Execution(context, parameters, this);
        hold(worker);
        return worker;
    }

    public boolean isWorker() {
        return parent != null;
    }

    /** Makes a worker fail at its next check. Any thread may call this. */
    public void stop() {
        stopped = true;
    }

    public Context context() {
        return context;
    }

    @SuppressWarnings("ReferenceEquality") // it asks for these very registers
    public boolean hasParameters(Value[] registers) {
        return parameters == registers;
    }

    Value parameter(int index) {
        return parameters[index];
    }

    @Override
    public VirtualHost virtualHost() {
        requireCaller();
        return context.virtualHost();
    }

    @Override
    public int writeEpoch() {
        return writeEpoch;
    }

    public void noteWrites() {
        writeEpoch++;
    }

    /** The result that is kept under this key, or null. A worker gets its parent's, complete. */
    public @Nullable SharedResult shared(Object key) {
        SharedResult known = shared == null ? null : shared.get(key);
        if (known != null || parent == null) {
            return known;
        }
        SharedResult result = parent.shared(key);
        if (result == null || !result.prepareForWorkers()) {
            throw new StaysOnCaller();
        }
        return share(key, result);
    }

    public <T extends SharedResult> T share(Object key, T result) {
        if (shared == null) {
            shared = new IdentityHashMap<>(4);
        }
        shared.put(key, result);
        return result;
    }

    @Override
    public void requireCaller() {
        if (parent != null) {
            throw new StaysOnCaller();
        }
    }

    @Override
    public Cursor cursor(Table table, long treeId) {
        Tree tree = context.tree(table, treeId);
        Cursor cursor = parent == null ? tree.cursor() : ((Scannable) tree).forkCursor();
        if (cursor == null) {
            throw new StaysOnCaller();
        }
        return cursor;
    }

    /** Nothing is written while workers run. */
    @Override
    public boolean isWriting(Table table) {
        return parent == null && context.isWriting(table);
    }

    @Override
    public long totalChanges() {
        return context.totalChanges();
    }

    @Override
    public DataFile temporaryFile() {
        return context.temporaryFile();
    }

    @Override
    public ScratchTree scratchTree() {
        if (scratch == null) {
            scratch = new ScratchSpace();
        }
        return scratch.newTree();
    }

    @Override
    public void hold(Holder holder) {
        holders.add(holder);
    }

    /** Ends a run, whether it finished or failed. */
    public void reset() {
        if (!holders.isEmpty()) {
            clear();
        }
    }

    /** One holder's failure must not keep the others' memory from the JVM. */
    @Override
    public void clear() {
        RuntimeException failure = null;
        while (!holders.isEmpty()) {
            try {
                holders.remove(holders.size() - 1).clear();
            } catch (RuntimeException e) {
                failure = failure != null ? failure : e;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    @Override
    public void step() {
        if (--stepsLeft == 0) {
            stepsLeft = STEPS_BETWEEN_CHECKS;
            checkCancelled();
        }
    }

    @Override
    public void checkCancelled() {
        if (parent == null && bounded) {
            context.checkCancelled();
        } else if (stopped) {
            throw new StaysOnCaller();
        }
    }
}
