package dev.gemel.mergetree.segment;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdException;
import com.github.luben.zstd.util.Native;
import dev.gemel.pager.StorageException;
import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.jspecify.annotations.Nullable;

/** How regions are compressed. A library is loaded only when its codec is first used. */
public enum Codec {
    NONE(0, 2 << 10),
    LZ4(1, 4 << 10),
    ZSTD(2, 16 << 10);

    final int id;
    /** The size at which a region is closed. Small regions make point reads cheap; large ones compress better. */
    final int regionBytes;

    Codec(int id, int regionBytes) {
        this.id = id;
        this.regionBytes = regionBytes;
    }

    /** Throws {@code UNSUPPORTED} if this codec cannot run on this machine. */
    public void requireAvailable() {
        if (this == ZSTD) {
            try {
                Zstandard.load();
            } catch (LinkageError e) {
                throw new StorageException(
                        StorageException.Kind.UNSUPPORTED,
                        "compression = zstd needs the native library of zstd-jni, which could not be loaded"
                                + " (lz4 needs none): " + e,
                        e);
            }
        }
    }

    static @Nullable Codec compressing(int id) {
        return id == LZ4.id ? LZ4 : id == ZSTD.id ? ZSTD : null;
    }

    /** Returns the compressed length, or -1 if it would exceed {@code limit}. */
    int compress(byte[] from, int offset, int length, byte[] into, int limit) {
        requireAvailable();
        return switch (this) {
            case NONE -> -1;
            case LZ4 -> Lz4.compress(from, offset, length, into, limit);
            case ZSTD -> Zstandard.compress(from, offset, length, into, limit);
        };
    }

    /** Returns whether the input was well formed and gave exactly {@code rawLength} bytes. Both arrays need slack. */
    boolean decompress(byte[] from, int offset, int length, byte[] into, int rawLength) {
        requireAvailable();
        return switch (this) {
            case NONE -> false;
            case LZ4 -> Lz4Decoder.decode(from, offset, length, into, rawLength);
            case ZSTD -> Zstandard.decompress(from, offset, length, into, rawLength);
        };
    }

    private static final class Lz4 {
        // The safe instance uses neither native code nor sun.misc.Unsafe.
        private static final LZ4Compressor COMPRESSOR =
                LZ4Factory.safeInstance().fastCompressor();

        /** The longest input that the LZ4 block format allows. */
        private static final int MAX_INPUT_BYTES = 0x7E00_0000;

        static int compress(byte[] from, int offset, int length, byte[] into, int limit) {
            try {
                return length >= MAX_INPUT_BYTES ? -1 : COMPRESSOR.compress(from, offset, length, into, 0, limit);
            } catch (LZ4Exception noRoom) {
                return -1;
            }
        }
    }

    private static final class Zstandard {
        private static final int LEVEL = 3;
        private static volatile boolean loaded;

        static void load() {
            if (!loaded) {
                Native.load();
                loaded = true;
            }
        }

        static int compress(byte[] from, int offset, int length, byte[] into, int limit) {
            try {
                return (int) Zstd.compressByteArray(into, 0, limit, from, offset, length, LEVEL);
            } catch (ZstdException noRoom) {
                return -1;
            }
        }

        static boolean decompress(byte[] from, int offset, int length, byte[] into, int rawLength) {
            try {
                return Zstd.decompressByteArray(into, 0, rawLength, from, offset, length) == rawLength;
            } catch (ZstdException malformed) {
                return false;
            }
        }
    }
}
