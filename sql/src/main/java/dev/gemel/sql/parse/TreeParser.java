package dev.gemel.sql.parse;

import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.InputMismatchException;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.atn.ParserATNSimulator;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.dfa.DFAState;

/**
 * Runs the grammar to make a tree of {@link Node}s. It predicts with SLL alone, stops at the first error, counts nesting,
 * and leaves out what ANTLR's own steps do for listeners and recovery.
 */
final class TreeParser extends SqlGrammar {
    /** Thrown at more nesting than was allowed. */
    static final class TooDeep extends RuntimeException {
        TooDeep() {
            super(null, null, false, false);
        }
    }

    private final Tokens tokens;
    private final int maxDepth;
    private int depth;

    TreeParser(Tokens tokens, int maxDepth) {
        super(tokens);
        this.tokens = tokens;
        this.maxDepth = maxDepth;
        _errHandler = new Bail();
        _interp = new Predictor();
    }

    @Override
    public Token match(int type) {
        if (tokens.LA(1) != type) {
            throw new InputMismatchException(this);
        }
        return consume();
    }

    @Override
    public Token consume() {
        Lexeme token = tokens.get(tokens.position++);
        ((Node) _ctx).add(token);
        return token;
    }

    @Override
    public void enterRule(ParserRuleContext context, int state, int rule) {
        if (nests(context) && ++depth > maxDepth) {
            throw new TooDeep();
        }
        if (_ctx != null) {
            ((Node) _ctx).add(context);
        }
        _ctx = context;
        context.start = tokens.get(tokens.position);
    }

    @Override
    public void enterOuterAlt(ParserRuleContext context, int alternative) {}

    @Override
    public void exitRule() {
        depth -= nests(_ctx) ? 1 : 0;
        _ctx.stop = tokens.previous();
        _ctx = (ParserRuleContext) _ctx.parent;
    }

    private static boolean nests(ParserRuleContext rule) {
        return rule instanceof ExprContext || rule instanceof SourceContext || rule instanceof CteContext;
    }

    private static final class Bail extends BailErrorStrategy {
        @Override
        public void reportError(Parser parser, RecognitionException e) {}

        @Override
        public void reportMatch(Parser parser) {}
    }

    /** Follows the states that earlier predictions have left, and asks ANTLR only where they end. */
    private final class Predictor extends ParserATNSimulator {
        Predictor() {
            super(TreeParser.this, _ATN, _decisionToDFA, _sharedContextCache);
            setPredictionMode(PredictionMode.SLL);
        }

        @Override
        public int adaptivePredict(TokenStream input, int decision, ParserRuleContext context) {
            DFAState state = decisionToDFA[decision].s0;
            for (int ahead = 1; state != null && state.edges != null; ahead++) {
                state = state.edges[tokens.LA(ahead) + 1];
                if (state != null && state.isAcceptState && state.prediction > 0) {
                    return state.prediction;
                }
            }
            return super.adaptivePredict(input, decision, context);
        }
    }
}
