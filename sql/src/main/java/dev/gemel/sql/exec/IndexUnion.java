package dev.gemel.sql.exec;

import dev.gemel.sql.physical.Node;

/** See {@link Node.IndexUnion}. */
final class IndexUnion extends Operator {
    private final Operator[] searches;
    private final SeenRows seen;
    private int current;

    IndexUnion(Node.IndexUnion node, Operators operators) {
        searches = new Operator[node.searches().size()];
        for (int i = 0; i < searches.length; i++) {
            searches[i] = operators.of(node.searches().get(i));
        }
        seen = new SeenRows(node.source(), node.identity(), operators);
    }

    @Override
    void open() {
        seen.clear();
        current = 0;
        searches[0].open();
    }

    @Override
    boolean next() {
        while (current < searches.length) {
            while (searches[current].next()) {
                if (seen.add()) {
                    return true;
                }
            }
            if (++current < searches.length) {
                searches[current].open();
            }
        }
        return false;
    }
}
