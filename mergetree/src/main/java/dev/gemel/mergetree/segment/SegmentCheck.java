package dev.gemel.mergetree.segment;

import java.util.Arrays;

/** Checks a segment's entries against each other, and against its restarts, index, filter and description. */
final class SegmentCheck {
    private final Segment segment;
    private final SegmentCursor cursor = new SegmentCursor();
    private final SegmentCursor seeker = new SegmentCursor();
    private final ByteSink previous = new ByteSink();

    SegmentCheck(Segment segment) {
        this.segment = segment;
    }

    void run() {
        cursor.open(segment);
        seeker.open(segment);
        int[] kinds = new int[EntryKind.UPSERT + 1];
        long minEpoch = Long.MAX_VALUE;
        long maxEpoch = 0;
        long previousEpoch = 0;
        int entries = 0;
        for (boolean more = cursor.first(); more; more = cursor.next()) {
            byte[] key = cursor.keyArray();
            int length = cursor.keyLength();
            int order = entries == 0 ? -1 : Bytes.compare(previous.bytes, 0, previous.size, key, 0, length);
            require(order < 0 || (order == 0 && cursor.epoch() <= previousEpoch), "its entries are out of order");
            if (order < 0) {
                require(segment.mayContain(Segment.hash(key, 0, length)), "its filter lacks a key");
                require(seeker.seek(key, 0, length) && seeker.isAt(cursor), "a search does not lead to its key");
                previous.size = 0;
                previous.put(key, 0, length);
            }
            require(entries++ > 0 || isPrevious(segment.minKey()), "its index has a wrong first key");
            kinds[cursor.kind()]++;
            previousEpoch = cursor.epoch();
            minEpoch = Math.min(minEpoch, previousEpoch);
            maxEpoch = Math.max(maxEpoch, previousEpoch);
        }
        require(isPrevious(segment.maxKey()), "its index has a wrong last key");
        require(
                entries == segment.entryCount()
                        && kinds[EntryKind.DELETE] == segment.deleteCount()
                        && kinds[EntryKind.UPSERT] == segment.upsertCount()
                        && minEpoch == segment.minEpoch()
                        && maxEpoch == segment.maxEpoch(),
                "its description does not match its entries");
    }

    private boolean isPrevious(byte[] key) {
        return Arrays.equals(key, 0, key.length, previous.bytes, 0, previous.size);
    }

    private void require(boolean condition, String fault) {
        if (!condition) {
            throw segment.corrupt(fault);
        }
    }
}
