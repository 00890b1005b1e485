package dev.gemel.sql.parse;

import dev.gemel.sql.Limits;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Expression.Call;
import dev.gemel.sql.syntax.Expression.Prefix;
import dev.gemel.sql.syntax.Operator;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;

/**
 * Gives an expression its shape. The grammar reads operands and operators as a flat list, which needs one token of
 * lookahead; this climbs through that list by SQLite's precedence.
 */
final class Precedence {
    private static final int OR = 1;
    private static final int AND = 2;
    private static final int NOT = 3;
    private static final int EQUALITY = 4;
    private static final int ORDER = 5;
    private static final int BITS = 6;
    private static final int SUM = 7;
    private static final int PRODUCT = 8;
    private static final int CONCAT = 9;
    private static final int COLLATE = 10;
    private static final int SIGN = 11;

    private final Expressions builder;
    private final Source source;
    private final Node parts;
    private int at;

    /** The height of the tree that was built last. */
    int height;

    Precedence(Expressions builder, Source source, SqlGrammar.ExprContext node) {
        this.builder = builder;
        this.source = source;
        this.parts = node;
    }

    Expression whole() {
        Expression result = climb(OR, false, 0);
        if (at < parts.size) {
            throw source.syntaxError(current().getStart());
        }
        return result;
    }

    private ParserRuleContext current() {
        return parts.node(at);
    }

    private boolean isAt(int tokenType) {
        return at < parts.size && current().getStart().getType() == tokenType;
    }

    /** In the lower bound of BETWEEN, the first AND belongs to the BETWEEN. */
    private Expression climb(int lowest, boolean stopsAtAnd, int depth) {
        if (depth > Limits.NESTING) {
            throw Limits.tooDeep();
        }
        Expression left = operand(stopsAtAnd, depth);
        while (at < parts.size && levelOf(current()) >= lowest && !(stopsAtAnd && isAt(SqlGrammar.K_AND))) {
            int leftHeight = height;
            ParserRuleContext operator = current();
            at++;
            left = operator instanceof SqlGrammar.PostfixContext postfix
                    ? builder.postfix(left, postfix)
                    : infix(left, operator, stopsAtAnd, depth + 1);
            grow(Math.max(leftHeight, operator instanceof SqlGrammar.PostfixContext ? builder.takeHeight() : height));
        }
        return left;
    }

    private void grow(int below) {
        height = below + 1;
        if (height > Limits.NESTING) {
            throw Limits.tooDeep();
        }
    }

    private Expression operand(boolean stopsAtAnd, int depth) {
        ParserRuleContext part = current();
        at++;
        if (part instanceof SqlGrammar.PrimaryContext primary) {
            Expression built = builder.primary(primary);
            // Parentheses add no level.
            boolean grouping = primary.list != null && !(built instanceof Expression.Row);
            grow(builder.takeHeight() - (grouping ? 1 : 0));
            return built;
        }
        int type = part.getStart().getType();
        Token number = type == SqlGrammar.MINUS ? Expressions.loneNumber(current()) : null;
        if (number != null) {
            at++;
            height = 1;
            return Literals.number(number.getText(), true);
        }
        Expression operand = climb(type == SqlGrammar.K_NOT ? NOT : SIGN, stopsAtAnd, depth + 1);
        grow(height);
        return new Expression.Unary(
                switch (type) {
                    case SqlGrammar.K_NOT -> Prefix.NOT;
                    case SqlGrammar.MINUS -> Prefix.MINUS;
                    case SqlGrammar.PLUS -> Prefix.PLUS;
                    default -> Prefix.BIT_NOT;
                },
                operand);
    }

    private Expression infix(Expression left, ParserRuleContext operator, boolean stopsAtAnd, int depth) {
        int next = levelOf(operator) + 1;
        Token last = operator.getStop();
        if (operator.getStart().getType() == SqlGrammar.K_IS) {
            boolean negated = operator.getToken(SqlGrammar.K_NOT, 0) != null;
            boolean distinct = last.getType() == SqlGrammar.K_FROM;
            return new Expression.Binary(
                    negated == distinct ? Operator.IS : Operator.IS_NOT, left, climb(next, stopsAtAnd, depth));
        }
        Expression result = switch (last.getType()) {
            case SqlGrammar.K_BETWEEN -> between(left, last, stopsAtAnd, depth);
            case SqlGrammar.K_LIKE, SqlGrammar.K_GLOB, SqlGrammar.K_REGEXP, SqlGrammar.K_MATCH ->
                like(left, last, stopsAtAnd, depth);
            case SqlGrammar.ARROW, SqlGrammar.DOUBLE_ARROW ->
                Call.of(last.getText(), left, climb(next, stopsAtAnd, depth));
            default -> new Expression.Binary(operatorOf(last.getType()), left, climb(next, stopsAtAnd, depth));
        };
        return operator.getStart().getType() == SqlGrammar.K_NOT ? new Expression.Unary(Prefix.NOT, result) : result;
    }

    private Expression between(Expression value, Token keyword, boolean stopsAtAnd, int depth) {
        Expression low = climb(NOT, true, depth);
        int lowHeight = height;
        if (!isAt(SqlGrammar.K_AND)) {
            throw source.errorAt(keyword, "near \"BETWEEN\": syntax error: it has no AND");
        }
        at++;
        Expression high = climb(ORDER, stopsAtAnd, depth);
        height = Math.max(height, lowHeight);
        return new Expression.Between(value, low, high);
    }

    private Expression like(Expression value, Token keyword, boolean stopsAtAnd, int depth) {
        Expression pattern = climb(ORDER, stopsAtAnd, depth);
        if (!isAt(SqlGrammar.K_ESCAPE)) {
            return Call.of(keyword.getText(), pattern, value);
        }
        at++;
        int patternHeight = height;
        Expression escape = climb(ORDER, stopsAtAnd, depth);
        height = Math.max(height, patternHeight);
        return Call.of(keyword.getText(), pattern, value, escape);
    }

    private static int levelOf(ParserRuleContext operator) {
        return switch (operator.getStart().getType()) {
            case SqlGrammar.K_ESCAPE -> 0;
            case SqlGrammar.K_OR -> OR;
            case SqlGrammar.K_AND -> AND;
            case SqlGrammar.LT, SqlGrammar.LE, SqlGrammar.GT, SqlGrammar.GE -> ORDER;
            case SqlGrammar.AMPERSAND, SqlGrammar.PIPE, SqlGrammar.SHL, SqlGrammar.SHR -> BITS;
            case SqlGrammar.PLUS, SqlGrammar.MINUS -> SUM;
            case SqlGrammar.STAR, SqlGrammar.SLASH, SqlGrammar.PERCENT -> PRODUCT;
            case SqlGrammar.CONCAT, SqlGrammar.ARROW, SqlGrammar.DOUBLE_ARROW -> CONCAT;
            case SqlGrammar.K_COLLATE -> COLLATE;
            default -> EQUALITY;
        };
    }

    private static Operator operatorOf(int type) {
        return switch (type) {
            case SqlGrammar.K_OR -> Operator.OR;
            case SqlGrammar.K_AND -> Operator.AND;
            case SqlGrammar.EQ -> Operator.EQUAL;
            case SqlGrammar.NE -> Operator.NOT_EQUAL;
            case SqlGrammar.LT -> Operator.LESS;
            case SqlGrammar.LE -> Operator.LESS_EQUAL;
            case SqlGrammar.GT -> Operator.GREATER;
            case SqlGrammar.GE -> Operator.GREATER_EQUAL;
            case SqlGrammar.AMPERSAND -> Operator.BIT_AND;
            case SqlGrammar.PIPE -> Operator.BIT_OR;
            case SqlGrammar.SHL -> Operator.SHIFT_LEFT;
            case SqlGrammar.SHR -> Operator.SHIFT_RIGHT;
            case SqlGrammar.PLUS -> Operator.ADD;
            case SqlGrammar.MINUS -> Operator.SUBTRACT;
            case SqlGrammar.STAR -> Operator.MULTIPLY;
            case SqlGrammar.SLASH -> Operator.DIVIDE;
            case SqlGrammar.PERCENT -> Operator.REMAINDER;
            default -> Operator.CONCAT;
        };
    }
}
