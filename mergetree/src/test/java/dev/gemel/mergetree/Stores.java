package dev.gemel.mergetree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.gemel.pager.StorageException;
import dev.gemel.pager.io.FileSystem;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.function.Executable;

/** Stores with sizes so small that a few writes reach every level, and whose background work is done by hand. */
final class Stores {
    /** It depends on the order of operands and on whether there was a value, so any mistake shows. */
    static final UpsertOperator MIX =
            (value, operand) -> number((value == null ? 7 : Arrays.hashCode(value)) * 31L + Arrays.hashCode(operand));

    static final UpsertOperator ADD = (value, operand) -> number((value == null ? 0 : number(value)) + number(operand));

    private Stores() {}

    static StoreOptions tiny(FileSystem files) {
        return new StoreOptions()
                .files(files)
                .geometry(512, 4)
                .checkpointFrames(32)
                .memtableBytes(4096)
                .background(false)
                .upsertOperator(MIX);
    }

    static byte[] number(long value) {
        return ByteBuffer.allocate(8).putLong(value).array();
    }

    static long number(byte[] bytes) {
        return ByteBuffer.wrap(bytes).getLong();
    }

    static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    static void write(Store store, Consumer<Transaction> change) {
        try (Transaction transaction = store.begin()) {
            transaction.beginWrite(true);
            change.accept(transaction);
            transaction.commit();
        }
    }

    static Tree newTree(Store store, WriteMode mode) {
        try (Transaction transaction = store.begin()) {
            transaction.beginWrite(true);
            Tree tree = transaction.createTree(mode, Compression.NONE);
            transaction.commit();
            return tree;
        }
    }

    static TreeStatus status(Store store, Tree tree) {
        try (Transaction transaction = store.begin()) {
            return tree.status();
        }
    }

    static int usedPages(Store store) {
        try (Transaction transaction = store.begin()) {
            return transaction.pageCount() - transaction.freePageCount();
        }
    }

    static List<String> problems(Transaction transaction) {
        List<String> problems = new ArrayList<>();
        transaction.check(problems::add);
        return problems;
    }

    static void assertSound(Store store) {
        try (Transaction transaction = store.begin()) {
            assertEquals(List.of(), problems(transaction));
        }
    }

    static StorageException assertFails(StorageException.Kind kind, Executable action) {
        StorageException failure = assertThrows(StorageException.class, action);
        assertEquals(kind, failure.kind(), failure.getMessage());
        return failure;
    }
}
