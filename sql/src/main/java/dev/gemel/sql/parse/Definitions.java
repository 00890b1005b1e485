package dev.gemel.sql.parse;

import dev.gemel.sql.syntax.Alter;
import dev.gemel.sql.syntax.Change;
import dev.gemel.sql.syntax.ColumnDefinition;
import dev.gemel.sql.syntax.ConflictAction;
import dev.gemel.sql.syntax.Constraint;
import dev.gemel.sql.syntax.Constraint.Action;
import dev.gemel.sql.syntax.CreateIndex;
import dev.gemel.sql.syntax.CreateTable;
import dev.gemel.sql.syntax.CreateTrigger;
import dev.gemel.sql.syntax.CreateView;
import dev.gemel.sql.syntax.CreateVirtualTable;
import dev.gemel.sql.syntax.Expression;
import dev.gemel.sql.syntax.Name;
import dev.gemel.sql.syntax.Options;
import dev.gemel.sql.syntax.Ordering;
import dev.gemel.sql.syntax.Span;
import dev.gemel.sql.syntax.Statement;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Builds CREATE, ALTER and DROP from the parse tree. */
final class Definitions {
    private final Source source;
    private final Expressions expressions;
    private final Statements statements;

    Definitions(Source source, Expressions expressions, Statements statements) {
        this.source = source;
        this.expressions = expressions;
        this.statements = statements;
    }

    Statement definition(ParserRuleContext node) {
        if (node instanceof SqlGrammar.CreateTableContext table) {
            return table(table);
        } else if (node instanceof SqlGrammar.CreateVirtualTableContext table) {
            return new CreateVirtualTable(
                    table.ifNotExists() != null,
                    source.qualified(table.qualified()),
                    source.name(table.name()).text(),
                    table.moduleArguments() == null ? List.of() : moduleArguments(table.moduleArguments()));
        } else if (node instanceof SqlGrammar.CreateIndexContext index) {
            if (index.parameters().size() > 1) {
                throw source.syntaxError(index.parameters(1).getStart());
            }
            return new CreateIndex(
                    index.K_UNIQUE() != null,
                    index.ifNotExists() != null,
                    source.qualified(index.qualified()),
                    source.name(index.name()),
                    keyTerms(index.orderings()),
                    expressions.where(index.where()),
                    options(index.parameters(0)));
        } else if (node instanceof SqlGrammar.CreateViewContext view) {
            return new CreateView(
                    view.temporary() != null,
                    view.ifNotExists() != null,
                    source.qualified(view.qualified()),
                    source.names(view.names()),
                    expressions.queries.select(view.select()));
        } else if (node instanceof SqlGrammar.CreateTriggerContext trigger) {
            return trigger(trigger);
        } else if (node instanceof SqlGrammar.DropContext drop) {
            return new Statement.Drop(
                    Statement.ObjectKind.valueOf(Statements.upper(drop.kind)),
                    drop.K_EXISTS() != null,
                    source.qualified(drop.qualified()));
        }
        SqlGrammar.AlterContext alter = (SqlGrammar.AlterContext) node;
        Alter.Action action = alter.alteration() != null
                ? alteration(alter.alteration())
                : new Alter.SetOptions(optionList(alter.optionList(), source.span(alter.optionList())));
        return new Alter(alter.K_INDEX() != null, source.qualified(alter.qualified()), action);
    }

    /** Cuts the tokens at each comma that is in no further parentheses, and leaves out empty arguments. */
    private List<String> moduleArguments(Node tokens) {
        List<String> arguments = new ArrayList<>();
        int depth = 1;
        for (int i = 1, first = 1; i < tokens.size; i++) {
            Lexeme token = (Lexeme) tokens.parts[i];
            int type = token.getType();
            if (depth == 0 || type == SqlGrammar.ILLEGAL) {
                throw source.syntaxError(token);
            }
            depth += type == SqlGrammar.LP ? 1 : type == SqlGrammar.RP ? -1 : 0;
            if (depth == 0 || (depth == 1 && type == SqlGrammar.COMMA)) {
                if (i > first) {
                    arguments.add(source.text((Lexeme) tokens.parts[first], (Lexeme) tokens.parts[i - 1]));
                }
                first = i + 1;
            }
        }
        if (depth > 0) {
            throw source.errorAt(tokens.getStop(), "incomplete input");
        }
        return List.copyOf(arguments);
    }

    private Statement table(SqlGrammar.CreateTableContext node) {
        List<ColumnDefinition> columns = new ArrayList<>();
        for (SqlGrammar.ColumnContext column : node.column()) {
            columns.add(column(column));
        }
        List<Constraint> constraints = new ArrayList<>();
        for (SqlGrammar.TableConstraintContext constraint : node.tableConstraint()) {
            constraints.add(tableConstraint(constraint));
        }
        boolean withoutRowid = false;
        boolean strict = false;
        for (SqlGrammar.TableOptionContext option : node.tableOption()) {
            boolean without = option.K_WITHOUT() != null;
            if (!option.getStop().getText().equalsIgnoreCase(without ? "rowid" : "strict")) {
                throw source.errorAt(
                        option.getStop(),
                        "unknown table option: " + option.getStop().getText());
            }
            withoutRowid |= without;
            strict |= !without;
        }
        int closing =
                node.close == null ? -1 : source.span(node.close, node.close).start();
        return new CreateTable(
                node.temporary() != null,
                node.ifNotExists() != null,
                source.qualified(node.qualified()),
                columns,
                constraints,
                closing,
                withoutRowid,
                strict,
                options(node.parameters()),
                node.select() == null ? null : expressions.queries.select(node.select()));
    }

    private ColumnDefinition column(SqlGrammar.ColumnContext node) {
        Name name = source.name(node.name());
        List<Constraint> constraints = new ArrayList<>();
        for (SqlGrammar.ColumnConstraintContext each : node.columnConstraint()) {
            Constraint.Rule rule = each.columnRule() == null ? new Constraint.Nothing() : columnRule(each.columnRule());
            constraints.add(new Constraint(source.optionalName(each.name()), rule, source.span(each)));
        }
        SqlGrammar.TypeContext type = node.type();
        int words = type == null ? 0 : wordsOfType(type);
        if (type == null || words == 0) {
            return new ColumnDefinition(
                    name, "", new Span(name.span().end(), name.span().end()), constraints, source.span(node));
        }
        Name first = source.name(type);
        Token last = tokenAt(type, words - 1);
        return new ColumnDefinition(
                name,
                words == 1 || first.quote() != 0 ? first.text() : source.text(type.getStart(), last),
                source.span(type.getStart(), last),
                constraints,
                source.span(node));
    }

    /** As in SQLite, GENERATED ALWAYS is read as a part of the type, and then cut from one of 16 characters or more. */
    private static int wordsOfType(SqlGrammar.TypeContext type) {
        int words = type.size;
        if (type.getStop().getType() == SqlGrammar.K_ALWAYS
                && type.getStop().getStopIndex() - type.getStart().getStartIndex() >= 15) {
            words--;
            words -= words > 0 && tokenAt(type, words - 1).getType() == SqlGrammar.K_GENERATED ? 1 : 0;
        }
        return words;
    }

    private static Token tokenAt(Node node, int index) {
        return node.parts[index] instanceof Lexeme token
                ? token
                : node.node(index).getStop();
    }

    private Constraint.Rule columnRule(SqlGrammar.ColumnRuleContext node) {
        ConflictAction conflict = Statements.conflict(node.onConflict());
        return switch (node.getStart().getType()) {
            case SqlGrammar.K_PRIMARY ->
                new Constraint.PrimaryKey(List.of(), node.K_DESC() != null, conflict, node.K_AUTOINCREMENT() != null);
            case SqlGrammar.K_UNIQUE -> new Constraint.Unique(List.of(), conflict);
            case SqlGrammar.K_NOT ->
                node.K_NULL() != null ? new Constraint.NotNull(conflict) : new Constraint.Nothing();
            case SqlGrammar.K_CHECK -> check(node.check());
            case SqlGrammar.K_DEFAULT -> defaultValue(node.defaultValue());
            case SqlGrammar.K_COLLATE -> new Constraint.Collation(source.name(node.plainName()));
            case SqlGrammar.K_REFERENCES -> references(List.of(), node.references());
            case SqlGrammar.K_GENERATED, SqlGrammar.K_AS -> generated(node);
            default -> new Constraint.Nothing();
        };
    }

    private Constraint.Rule generated(SqlGrammar.ColumnRuleContext node) {
        if (node.ID() != null && !node.ID().getText().equalsIgnoreCase("stored")) {
            throw source.syntaxError(node.ID().getSymbol());
        }
        return new Constraint.Generated(expressions.expression(node.expr()), node.ID() != null);
    }

    private Constraint.Rule check(SqlGrammar.CheckContext node) {
        return new Constraint.Check(
                expressions.expression(node.expr()), source.between(node.LP().getSymbol(), node.getStop()));
    }

    private Constraint.Rule defaultValue(SqlGrammar.DefaultValueContext node) {
        if (node.expr() != null) {
            return new Constraint.Default(expressions.expression(node.expr()), source.text(node.expr()));
        }
        Token last = node.getStop();
        String word = last.getText();
        Expression value;
        if (last.getType() == SqlGrammar.NUMBER) {
            return new Constraint.Default(Literals.number(word, node.MINUS() != null), source.text(node));
        } else if (Literals.isLiteral(last.getType())) {
            value = Literals.of(last.getType(), word);
        } else if (last.getType() == SqlGrammar.K_CURRENT_DATE
                || last.getType() == SqlGrammar.K_CURRENT_TIME
                || last.getType() == SqlGrammar.K_CURRENT_TIMESTAMP) {
            value = Expression.Call.of(word);
        } else if (word.equalsIgnoreCase("true") || word.equalsIgnoreCase("false")) {
            value = new Expression.Literal(word.length() == 4 ? 1L : 0L);
        } else {
            value = new Expression.Literal(Literals.unquote(word));
        }
        return new Constraint.Default(
                node.MINUS() != null ? new Expression.Unary(Expression.Prefix.MINUS, value) : value, source.text(node));
    }

    private Constraint tableConstraint(SqlGrammar.TableConstraintContext node) {
        Constraint.Rule rule = node.tableRule() == null ? new Constraint.Nothing() : tableRule(node.tableRule());
        return new Constraint(source.optionalName(node.name()), rule, source.span(node));
    }

    private Constraint.Rule tableRule(SqlGrammar.TableRuleContext node) {
        ConflictAction conflict = Statements.conflict(node.onConflict());
        return switch (node.getStart().getType()) {
            case SqlGrammar.K_PRIMARY ->
                new Constraint.PrimaryKey(keyTerms(node.orderings()), false, conflict, node.K_AUTOINCREMENT() != null);
            case SqlGrammar.K_UNIQUE -> new Constraint.Unique(keyTerms(node.orderings()), conflict);
            case SqlGrammar.K_CHECK -> check(node.check());
            default -> references(source.names(node.names()), node.references());
        };
    }

    /** In a key, a string stands for the column of that name. */
    private List<Ordering> keyTerms(SqlGrammar.OrderingsContext node) {
        List<Ordering> terms = expressions.orderings(node);
        for (int i = 0; i < terms.size(); i++) {
            Ordering term = terms.get(i);
            Token first = node.ordering(i).getStart();
            if (term.nullsFirst() != null) {
                throw source.errorAt(first, "unsupported use of NULLS " + (term.nullsFirst() ? "FIRST" : "LAST"));
            }
            Expression bare =
                    term.expression() instanceof Expression.Collate collate ? collate.operand() : term.expression();
            if (bare instanceof Expression.Literal literal && literal.value() instanceof String) {
                SqlGrammar.PrimaryContext string = node.ordering(i).expr().primary(0);
                while (string.list != null) {
                    string = string.list.expr(0).primary(0);
                }
                Expression column = new Expression.ColumnName(null, null, source.name(string));
                terms.set(
                        i,
                        new Ordering(
                                term.expression() instanceof Expression.Collate collate
                                        ? new Expression.Collate(column, collate.collation())
                                        : column,
                                term.descending(),
                                null));
            }
        }
        return terms;
    }

    private Constraint.Rule references(List<Name> columns, SqlGrammar.ReferencesContext node) {
        Action onDelete = Action.NO_ACTION;
        Action onUpdate = Action.NO_ACTION;
        for (SqlGrammar.ReferenceRuleContext rule : node.referenceRule()) {
            Action action = switch (rule.getStop().getType()) {
                case SqlGrammar.K_NULL -> Action.SET_NULL;
                case SqlGrammar.K_DEFAULT -> Action.SET_DEFAULT;
                case SqlGrammar.K_CASCADE -> Action.CASCADE;
                case SqlGrammar.K_RESTRICT -> Action.RESTRICT;
                default -> Action.NO_ACTION;
            };
            onDelete = rule.K_DELETE() != null ? action : onDelete;
            onUpdate = rule.K_UPDATE() != null ? action : onUpdate;
        }
        SqlGrammar.DeferrableContext deferrable = node.deferrable();
        boolean deferred = deferrable != null && deferrable.K_NOT() == null && deferrable.K_DEFERRED() != null;
        return new Constraint.References(
                columns, source.name(node.name()), source.names(node.names()), onDelete, onUpdate, deferred);
    }

    private @Nullable Options options(SqlGrammar.@Nullable ParametersContext node) {
        return node == null ? null : optionList(node.optionList(), source.span(node));
    }

    private Options optionList(SqlGrammar.OptionListContext node, Span span) {
        List<Options.Option> list = new ArrayList<>();
        for (int i = 0; i < node.name().size(); i++) {
            list.add(new Options.Option(
                    source.name(node.name(i)), Statements.setting(node.setting(i)), source.span(node.setting(i))));
        }
        return new Options(list, span);
    }

    private Statement trigger(SqlGrammar.CreateTriggerContext node) {
        List<Statement> body = new ArrayList<>();
        for (SqlGrammar.DataContext step : node.data()) {
            Statement statement = statements.data(step);
            if (statement instanceof Change change) {
                checkStep(change, step);
            }
            body.add(statement);
        }
        CreateTrigger.Timing timing = node.K_AFTER() != null
                ? CreateTrigger.Timing.AFTER
                : node.K_INSTEAD() != null ? CreateTrigger.Timing.INSTEAD_OF : CreateTrigger.Timing.BEFORE;
        return new CreateTrigger(
                node.temporary() != null,
                node.ifNotExists() != null,
                source.qualified(node.qualified(0)),
                timing,
                CreateTrigger.Event.valueOf(Statements.upper(node.event)),
                source.nameList(node.nameList()),
                source.qualified(node.qualified(1)),
                expressions.optional(node.expr()),
                body);
    }

    private void checkStep(Change change, SqlGrammar.DataContext node) {
        if (node.with() != null) {
            throw source.syntaxError(node.node(1).getStart());
        }
        boolean limited = (change instanceof Change.Update update && update.limit() != null)
                || (change instanceof Change.Delete delete && delete.limit() != null);
        String problem = null;
        if (change.target().indexedBy() != null || change.target().notIndexed()) {
            problem = "the INDEXED BY clause is not allowed on UPDATE or DELETE statements within triggers";
        } else if (!change.returning().isEmpty()) {
            problem = "cannot use RETURNING in a trigger";
        } else if (limited || (change instanceof Change.Insert insert && insert.source() == null)) {
            problem = "syntax error: LIMIT and DEFAULT VALUES are not allowed within triggers";
        }
        if (problem != null) {
            throw source.errorAt(node.getStart(), problem);
        }
    }

    private Alter.Action alteration(SqlGrammar.AlterationContext node) {
        if (node.getStart().getType() == SqlGrammar.K_ADD) {
            if (node.column() == null && node.tableConstraint().tableRule() == null) {
                throw source.errorAt(node.getStop(), "incomplete input");
            }
            return node.column() != null
                    ? new Alter.AddColumn(column(node.column()))
                    : new Alter.AddConstraint(tableConstraint(node.tableConstraint()));
        }
        Name name = source.name(node.name(0));
        return switch (node.getStart().getType()) {
            case SqlGrammar.K_RENAME ->
                node.name().size() == 1
                        ? new Alter.Rename(name)
                        : new Alter.RenameColumn(name, source.name(node.name(1)));
            case SqlGrammar.K_DROP ->
                node.K_CONSTRAINT() != null ? new Alter.DropConstraint(name) : new Alter.DropColumn(name);
            default -> columnChange(name, node.columnChange());
        };
    }

    private Alter.Action columnChange(Name column, SqlGrammar.ColumnChangeContext node) {
        if (node.type() != null) {
            return new Alter.SetType(column, source.text(node.type()));
        }
        Token first = (node.K_NOT() != null ? node.K_NOT() : node.K_DEFAULT()).getSymbol();
        Span clause = node.K_DROP() != null ? null : source.span(first, node.getStop());
        return node.K_NOT() != null ? new Alter.SetNotNull(column, clause) : new Alter.SetDefault(column, clause);
    }
}
