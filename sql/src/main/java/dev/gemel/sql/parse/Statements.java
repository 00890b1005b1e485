package dev.gemel.sql.parse;

import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.QualifiedName;
import dev.gemel.sql.syntax.Statement;
import dev.gemel.sql.syntax.Statement.VersionAction;
import dev.gemel.sql.syntax.With;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Builds statements from the parse tree, but for definitions. */
final class Statements {
    private final Source source;
    private final Expressions expressions;
    private final Queries queries;

    Statements(Source source) {
        this.source = source;
        this.expressions = new Expressions(source);
        this.queries = expressions.queries;
    }

    Statement statement(SqlGrammar.SingleContext node) {
        Statement statement = plain(node.statement().node(0));
        if (node.size == 2) {
            return statement;
        }
        if (node.K_ANALYZE() != null && node.statement().data() == null) {
            throw source.syntaxError(node.statement().getStart());
        }
        return new Statement.Explain(node.K_PLAN() != null, node.K_ANALYZE() != null, statement);
    }

    private Statement plain(ParserRuleContext node) {
        if (node instanceof SqlGrammar.DataContext data) {
            return data(data);
        } else if (node instanceof SqlGrammar.TransactionContext transaction) {
            return transaction(transaction);
        } else if (node instanceof SqlGrammar.UpkeepContext upkeep) {
            return upkeep(upkeep);
        } else if (node instanceof SqlGrammar.VersionContext version) {
            return new Statement.Version(
                    VersionAction.valueOf(upper(version.getStart())), versionName(version.getStop()));
        } else if (node instanceof SqlGrammar.AttachmentContext attachment) {
            return attachment(attachment);
        }
        return new Definitions(source, expressions, this).definition(node);
    }

    Statement data(SqlGrammar.DataContext node) {
        With with = queries.with(node.with());
        if (node.query() != null) {
            return queries.select(with, node.query());
        }
        if (node.insert() != null) {
            return insert(with, node.insert());
        }
        if (node.update() != null) {
            SqlGrammar.UpdateContext update = node.update();
            return new Change.Update(
                    with,
                    hint(update),
                    conflict(update.resolution()),
                    target(update.target(), update.indexed()),
                    assignments(update.assignments()),
                    queries.from(update.joins()),
                    expressions.where(update.where()),
                    queries.items(update.items()),
                    queries.limit(update.orderBy(), update.limit()));
        }
        SqlGrammar.DeleteContext delete = node.delete();
        return new Change.Delete(
                with,
                hint(delete),
                target(delete.target(), delete.indexed()),
                expressions.where(delete.where()),
                queries.items(delete.items()),
                queries.limit(delete.orderBy(), delete.limit()));
    }

    private Statement insert(With with, SqlGrammar.InsertContext node) {
        List<Change.Upsert> upserts = new ArrayList<>();
        for (SqlGrammar.UpsertContext upsert : node.upsert()) {
            if (!upserts.isEmpty() && upserts.get(upserts.size() - 1).target().isEmpty()) {
                throw source.syntaxError(upsert.getStart());
            }
            upserts.add(new Change.Upsert(
                    expressions.orderings(upsert.orderings()),
                    expressions.where(upsert.targetWhere),
                    assignments(upsert.assignments()),
                    expressions.where(upsert.updateWhere)));
        }
        ConflictAction conflict = node.K_REPLACE() != null ? ConflictAction.REPLACE : conflict(node.resolution());
        return new Change.Insert(
                with,
                hint(node),
                conflict,
                target(node.target(), null),
                source.names(node.names()),
                node.select() == null ? null : queries.select(node.select()),
                upserts,
                queries.items(node.items()));
    }

    private static @Nullable String hint(ParserRuleContext node) {
        return ((Lexeme) node.getStart()).hint;
    }

    static @Nullable ConflictAction conflict(@Nullable ParserRuleContext node) {
        return node == null ? null : Expressions.conflictAction(node.getStop());
    }

    private Change.Target target(SqlGrammar.TargetContext node, SqlGrammar.@Nullable IndexedContext indexed) {
        return new Change.Target(
                source.qualified(node.qualified()),
                source.optionalName(node.name()),
                indexed == null ? null : source.optionalName(indexed.name()),
                indexed != null && indexed.K_NOT() != null);
    }

    private List<Change.Assignment> assignments(SqlGrammar.@Nullable AssignmentsContext node) {
        List<Change.Assignment> all = new ArrayList<>();
        for (SqlGrammar.AssignmentContext each :
                node == null ? List.<SqlGrammar.AssignmentContext>of() : node.assignment()) {
            List<Name> columns = each.name() != null ? List.of(source.name(each.name())) : source.names(each.names());
            all.add(new Change.Assignment(columns, expressions.expression(each.expr())));
        }
        return all;
    }

    private Statement transaction(SqlGrammar.TransactionContext node) {
        return switch (node.getStart().getType()) {
            case SqlGrammar.K_BEGIN ->
                new Statement.Begin(
                        node.locking == null ? null : Statement.Locking.valueOf(upper(node.locking)),
                        node.K_VERSION() == null ? null : versionName(node.getStop()));
            case SqlGrammar.K_ROLLBACK -> new Statement.Rollback(source.optionalName(node.savepoint));
            case SqlGrammar.K_SAVEPOINT -> new Statement.Savepoint(source.name(node.savepoint));
            case SqlGrammar.K_RELEASE -> new Statement.Release(source.name(node.savepoint));
            default -> new Statement.Commit();
        };
    }

    private static Expression versionName(Token token) {
        return token.getType() == SqlGrammar.PARAMETER
                ? new Expression.Parameter(((Lexeme) token).parameter)
                : new Expression.Literal(Literals.unquote(token.getText()));
    }

    private Statement attachment(SqlGrammar.AttachmentContext node) {
        List<Expression> operands = new ArrayList<>();
        for (SqlGrammar.ExprContext each : node.expr()) {
            Expression operand = expressions.expression(each);
            operands.add(
                    operand instanceof Expression.ColumnName name && name.table() == null
                            ? new Expression.Literal(name.column().text())
                            : operand);
        }
        return operands.size() == 1
                ? new Statement.Detach(operands.get(0))
                : new Statement.Attach(operands.get(0), operands.get(1), operands.size() > 2 ? operands.get(2) : null);
    }

    private Statement upkeep(SqlGrammar.UpkeepContext node) {
        QualifiedName name = node.qualified() == null ? null : source.qualified(node.qualified());
        return switch (node.getStart().getType()) {
            case SqlGrammar.K_ANALYZE -> new Statement.Analyze(name);
            case SqlGrammar.K_REINDEX -> new Statement.Reindex(name);
            case SqlGrammar.K_VACUUM ->
                new Statement.Vacuum(source.optionalName(node.name()), expressions.optional(node.expr()));
            default ->
                new Statement.Pragma(
                        source.qualified(node.qualified()), node.setting() == null ? null : setting(node.setting()));
        };
    }

    static String setting(SqlGrammar.SettingContext node) {
        return (node.MINUS() != null ? "-" : "")
                + Literals.unquote(node.getStop().getText());
    }

    static String upper(Token token) {
        return token.getText().toUpperCase(Locale.ROOT);
    }
}
