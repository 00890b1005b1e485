package dev.gemel.mergetree.segment;

/** Encodes one region at a time at the end of a sink, and compresses it there. */
final class RegionWriter {
    static final int RESTART_INTERVAL = 16;
    static final int KIND_MASK = 3;
    static final int HAS_EPOCH = 4;
    static final int TAG_BITS = 3;
    /** What follows compressed bytes: their raw length and the codec. */
    static final int COMPRESSED_TRAILER_BYTES = 5;

    /** The most that an entry takes beside its key and value: three lengths and an epoch. */
    static final int MAX_HEADER_BYTES = 24;

    private static final int MAX_SKIPPED_REGIONS = 15;

    private final ByteSink out;
    private final ByteSink restarts = new ByteSink();
    private final ByteSink compressed = new ByteSink();
    private int start;
    private int entryCount;

    /** Data that does not compress is tried again only after a pause, which doubles with each failure. */
    private int pause;

    private int regionsToSkip;
    private Codec pausedCodec = Codec.NONE;

    RegionWriter(ByteSink out) {
        this.out = out;
    }

    /** Starts a segment. */
    void reset() {
        pausedCodec = Codec.NONE;
        compressed.clear();
        begin();
    }

    /** Starts a region at the end of the sink. */
    void begin() {
        start = out.size;
        entryCount = 0;
        restarts.clear();
    }

    int start() {
        return start;
    }

    /** The most that closing the region adds. */
    int trailerBytes() {
        return restarts.size + 3;
    }

    /** Adds an entry whose key starts with {@code shared} bytes of the one before. */
    void add(
            int shared,
            byte[] key,
            int keyOffset,
            int keyLength,
            int kind,
            long epoch,
            byte[] value,
            int valueOffset,
            int valueLength) {
        byte[] bytes = out.reserve((long) MAX_HEADER_BYTES + keyLength + valueLength);
        if (entryCount++ % RESTART_INTERVAL == 0) {
            restarts.putFixed(out.size - start, 2);
            shared = 0;
        }
        int rest = keyLength - shared;
        int at = Bytes.putVarint(bytes, out.size, shared);
        at = Bytes.putVarint(bytes, at, rest);
        at = Bytes.putVarint(bytes, at, (long) valueLength << TAG_BITS | (epoch == 0 ? 0 : HAS_EPOCH) | kind);
        if (epoch != 0) {
            at = Bytes.putVarint(bytes, at, epoch);
        }
        System.arraycopy(key, keyOffset + shared, bytes, at, rest);
        if (valueLength > 0) {
            System.arraycopy(value, valueOffset, bytes, at + rest, valueLength);
        }
        out.size = at + rest + valueLength;
    }

    /** Gives the region its stored form, and returns its size before compression. */
    int close(Codec codec) {
        out.put(restarts.bytes, 0, restarts.size);
        out.putFixed(restarts.size / 2, 2);
        int rawLength = out.size - start;
        int length = codec == Codec.NONE ? -1 : compress(codec, rawLength);
        if (length < 0) {
            out.putFixed(Codec.NONE.id, 1);
        } else {
            out.size = start;
            out.put(compressed.bytes, 0, length);
            out.putFixed(rawLength, 4);
            out.putFixed(codec.id, 1);
        }
        return rawLength;
    }

    private int compress(Codec codec, int rawLength) {
        if (codec != pausedCodec) {
            pause = 0;
        } else if (regionsToSkip-- > 0 && rawLength < 2 * codec.regionBytes) {
            return -1;
        }
        // The codecs give up early unless they have some room to spare.
        int room = (int) Math.min(ByteSink.MAX_BYTES, rawLength + rawLength / 128L + 64);
        int length = codec.compress(out.bytes, start, rawLength, compressed.reserve(room), room);
        boolean pays = length >= 0 && length <= rawLength - rawLength / 8 - COMPRESSED_TRAILER_BYTES;
        regionsToSkip = pays ? 0 : pause;
        pause = pays ? 0 : Math.min(2 * pause + 1, MAX_SKIPPED_REGIONS);
        pausedCodec = codec;
        return pays ? length : -1;
    }
}
