package dev.gemel.sql.parse;

import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.antlr.v4.runtime.tree.TerminalNodeImpl;
import org.jspecify.annotations.Nullable;

/**
 * A node of the parse tree. It keeps its tokens and nodes in one array, and not as ANTLR's {@code children}, which take
 * a wrapper for each token and several calls for each look at one: most statements are parsed before the JIT has come.
 */
class Node extends ParserRuleContext {
    private static final Object[] NONE = {};

    /** Each a {@link Lexeme} or a node. */
    Object[] parts = NONE;

    int size;

    Node(@Nullable ParserRuleContext parent, int invokingState) {
        this.parent = parent;
        this.invokingState = invokingState;
    }

    final void add(Object part) {
        if (size == parts.length) {
            Object[] more = new Object[2 * size + 2];
            System.arraycopy(parts, 0, more, 0, size);
            parts = more;
        }
        parts[size++] = part;
    }

    final Node node(int index) {
        return (Node) parts[index];
    }

    @Override
    public final @Nullable TerminalNode getToken(int type, int ordinal) {
        int left = ordinal;
        for (int i = 0; i < size; i++) {
            if (parts[i] instanceof Lexeme token && token.getType() == type && left-- == 0) {
                return new TerminalNodeImpl(token);
            }
        }
        return null;
    }

    @Override
    public final List<TerminalNode> getTokens(int type) {
        List<TerminalNode> found = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            if (parts[i] instanceof Lexeme token && token.getType() == type) {
                found.add(new TerminalNodeImpl(token));
            }
        }
        return found;
    }

    @Override
    @SuppressWarnings("unchecked")
    public final <T extends ParserRuleContext> @Nullable T getRuleContext(Class<? extends T> type, int ordinal) {
        int left = ordinal;
        for (int i = 0; i < size; i++) {
            if (parts[i].getClass() == type && left-- == 0) {
                return (T) parts[i];
            }
        }
        return null;
    }

    @Override
    @SuppressWarnings("unchecked")
    public final <T extends ParserRuleContext> List<T> getRuleContexts(Class<? extends T> type) {
        List<T> found = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            if (parts[i].getClass() == type) {
                found.add((T) parts[i]);
            }
        }
        return found;
    }
}
