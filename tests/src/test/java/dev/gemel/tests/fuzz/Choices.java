package dev.gemel.tests.fuzz;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The decisions of a generator: drawn at random and recorded, or played back.
 *
 * <p>Generators put their simplest option first. So a record with some decisions set to zero still gives a valid
 * statement, and a simpler one, which is how a failing statement is shrunk.
 */
final class Choices {
    /** The decisions of one part of a statement, and those of the parts within it. */
    private record Part(List<Integer> decisions, List<Part> parts) {
        Part() {
            this(new ArrayList<>(), new ArrayList<>());
        }
    }

    private final @Nullable SplittableRandom random;
    private Part part;
    private int nextDecision;
    private int nextPart;

    Choices(long seed) {
        random = new SplittableRandom(seed);
        part = new Part();
    }

    private Choices(Part recorded) {
        random = null;
        part = recorded;
    }

    int below(int bound) {
        if (random != null) {
            part.decisions().add(random.nextInt(bound));
        }
        return nextDecision < part.decisions().size() ? part.decisions().get(nextDecision++) % bound : 0;
    }

    /** False is the simpler outcome. */
    boolean oneIn(int times) {
        return below(times) == times - 1;
    }

    String pick(String... options) {
        return options[below(options.length)];
    }

    <T> T pick(List<T> options) {
        return options.get(below(options.size()));
    }

    /** Keeps the decisions of a part together, so that shrinking it leaves the other parts as they are. */
    <T> T part(Supplier<T> generator) {
        if (random != null) {
            part.parts().add(new Part());
        }
        Part outer = part;
        int decision = nextDecision;
        int index = nextPart;
        part = index < outer.parts().size() ? outer.parts().get(index) : new Part();
        nextDecision = 0;
        nextPart = 0;
        T made = generator.get();
        part = outer;
        nextDecision = decision;
        nextPart = index + 1;
        return made;
    }

    /** The shortest query that {@code fails}, of those that simpler decisions give in at most so many trials. */
    Query shrink(Function<Choices, Query> generator, Predicate<Query> fails, int trials) {
        Shrinker shrinker = new Shrinker(part, generator, fails, trials);
        Query before;
        do {
            before = shrinker.best;
            shrinker.simplify(part);
        } while (!shrinker.best.equals(before));
        return shrinker.best;
    }

    private static final class Shrinker {
        private final Part root;
        private final Function<Choices, Query> generator;
        private final Predicate<Query> fails;
        private int trialsLeft;
        private Query best;

        Shrinker(Part root, Function<Choices, Query> generator, Predicate<Query> fails, int trials) {
            this.root = root;
            this.generator = generator;
            this.fails = fails;
            trialsLeft = trials;
            best = generator.apply(new Choices(root));
        }

        void simplify(Part part) {
            for (int i = 0; i < part.parts().size(); i++) {
                List<Part> substitutes = new ArrayList<>(List.of(new Part()));
                substitutes.addAll(part.parts().get(i).parts());
                for (Part substitute : substitutes) {
                    if (keeps(part.parts(), i, substitute)) {
                        break;
                    }
                }
            }
            for (int i = 0; i < part.decisions().size(); i++) {
                if (!keeps(part.decisions(), i, 0)) {
                    keeps(part.decisions(), i, part.decisions().get(i) / 2);
                }
            }
            part.parts().forEach(this::simplify);
        }

        /** Makes a change, and takes it back unless the query is then shorter and still fails. */
        private <T> boolean keeps(List<T> list, int index, T substitute) {
            T old = list.set(index, substitute);
            Query query = generator.apply(new Choices(root));
            if (query.sql().length() < best.sql().length() && trialsLeft-- > 0 && fails.test(query)) {
                best = query;
                return true;
            }
            list.set(index, old);
            return false;
        }
    }
}
