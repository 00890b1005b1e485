// SQLite's dialect and Gemel's extensions, written for SLL prediction: nearly every choice takes one token.
// Tokens come from Tokenizer. An expression is a flat list here, and Precedence gives it its shape.
parser grammar SqlGrammar;

options { contextSuperClass = Node; }

tokens {
    ID, STRING, NUMBER, BLOB, PARAMETER, LITERAL_ROWS, ILLEGAL, LP, RP, COMMA, SEMI, DOT, PLUS, MINUS, STAR, SLASH,
    PERCENT, AMPERSAND, PIPE, TILDE, CONCAT, ARROW, DOUBLE_ARROW, EQ, NE, LT, LE, GT, GE, SHL, SHR,
    K_ABORT, K_ACTION, K_ADD, K_AFTER, K_ALL, K_ALTER, K_ALWAYS, K_ANALYZE, K_AND, K_AS, K_ASC, K_ATTACH,
    K_AUTOINCREMENT, K_BEFORE, K_BEGIN, K_BETWEEN, K_BY, K_CASCADE, K_CASE, K_CAST, K_CHECK, K_COLLATE, K_COLUMN,
    K_COMMIT, K_CONCURRENT, K_CONFLICT, K_CONSTRAINT, K_CREATE, K_CROSS, K_CURRENT, K_CURRENT_DATE, K_CURRENT_TIME,
    K_CURRENT_TIMESTAMP, K_DATA, K_DATABASE, K_DEFAULT, K_DEFERRABLE, K_DEFERRED, K_DELETE, K_DESC, K_DETACH,
    K_DISTINCT, K_DO, K_DROP, K_EACH, K_ELSE, K_END, K_ESCAPE, K_EXCEPT, K_EXCLUDE, K_EXCLUSIVE, K_EXISTS,
    K_EXPLAIN, K_FAIL, K_FILTER, K_FIRST, K_FOLLOWING, K_FOR, K_FOREIGN, K_FROM, K_FULL, K_GENERATED, K_GLOB,
    K_GROUP, K_GROUPS, K_HAVING, K_IF, K_IGNORE, K_IMMEDIATE, K_IN, K_INDEX, K_INDEXED, K_INITIALLY, K_INNER,
    K_INSERT, K_INSTEAD, K_INTERSECT, K_INTO, K_IS, K_ISNULL, K_JOIN, K_KEY, K_LAST, K_LEFT, K_LIKE, K_LIMIT,
    K_MATCH, K_MATERIALIZED, K_NATURAL, K_NO, K_NOT, K_NOTHING, K_NOTNULL, K_NULL, K_NULLS, K_OF, K_OFFSET, K_ON,
    K_OR, K_ORDER, K_OTHERS, K_OUTER, K_OVER, K_PARTITION, K_PLAN, K_PRAGMA, K_PRECEDING, K_PRIMARY, K_QUERY,
    K_RAISE, K_RANGE, K_RECURSIVE, K_REFERENCES, K_REGEXP, K_REINDEX, K_RELEASE, K_RENAME, K_REPLACE, K_RESTORE,
    K_RESTRICT, K_RETURNING, K_RIGHT, K_ROLLBACK, K_ROW, K_ROWS, K_SAVEPOINT, K_SELECT, K_SET, K_TABLE, K_TEMP,
    K_TEMPORARY, K_THEN, K_TIES, K_TO, K_TRANSACTION, K_TRIGGER, K_TYPE, K_UNBOUNDED, K_UNION, K_UNIQUE, K_UPDATE,
    K_USING, K_VACUUM, K_VALUES, K_VERSION, K_VIEW, K_VIRTUAL, K_WHEN, K_WHERE, K_WINDOW, K_WITH, K_WITHOUT
}

single: (K_EXPLAIN (K_QUERY K_PLAN | K_ANALYZE)?)? statement end=(SEMI | EOF);

statement
    : data | createTable | createIndex | createView | createTrigger | alter | drop | transaction | upkeep | version
    | attachment | createVirtualTable;

// Changes

data: with? (query | insert | update | delete);
insert
    : (K_INSERT (K_OR resolution)? | K_REPLACE) K_INTO target names? (select upsert* | K_DEFAULT K_VALUES)
      (K_RETURNING items)?;
upsert
    : K_ON K_CONFLICT (LP orderings RP targetWhere=where?)? K_DO (K_NOTHING | K_UPDATE assignments updateWhere=where?);
update
    : K_UPDATE (K_OR resolution)? target indexed? assignments (K_FROM joins)? where? (K_RETURNING items)? orderBy?
      limit?;
delete: K_DELETE K_FROM target indexed? where? (K_RETURNING items)? orderBy? limit?;
target: qualified (K_AS name)?;
assignments: K_SET assignment (COMMA assignment)*;
assignment: (name | names) EQ expr;
resolution: K_ROLLBACK | K_ABORT | K_FAIL | K_IGNORE | K_REPLACE;

// Queries

select: with? query;
with: K_WITH K_RECURSIVE? cte (COMMA cte)*;
cte: name names? K_AS (K_NOT? K_MATERIALIZED)? LP select RP;
query: core (compound core)* orderBy? limit?;
compound: K_UNION K_ALL? | K_INTERSECT | K_EXCEPT;
core
    : K_SELECT (K_DISTINCT | K_ALL)? items (K_FROM joins)? where? (K_GROUP K_BY exprs)? (K_HAVING having=expr)?
      (K_WINDOW namedWindow (COMMA namedWindow)*)?
    | K_VALUES row (COMMA row)*;
row: LITERAL_ROWS | LP exprs RP;
items: item (COMMA item)*;
item: STAR | name DOT STAR | expr alias?;
joins: source (join source)*;
join: COMMA | (K_NATURAL | K_LEFT | K_RIGHT | K_FULL | K_OUTER | K_INNER | K_CROSS)* K_JOIN;
source: (qualified (LP exprs? RP)? | LP (select | joins) RP) tableAlias? indexed? (K_ON expr | K_USING names)?;
indexed: K_INDEXED K_BY name | K_NOT K_INDEXED;
where: K_WHERE expr;
orderBy: K_ORDER K_BY orderings;
orderings: ordering (COMMA ordering)*;
ordering: expr (K_ASC | K_DESC)? (K_NULLS (K_FIRST | K_LAST))?;
limit: K_LIMIT expr ((K_OFFSET | COMMA) expr)?;

// Expressions

exprs: expr (COMMA expr)*;
expr: prefix* primary (infix prefix* primary | postfix)*;
prefix: K_NOT | MINUS | PLUS | TILDE;
infix
    : K_OR | K_AND | EQ | NE | LT | LE | GT | GE | AMPERSAND | PIPE | SHL | SHR | PLUS | MINUS | STAR | SLASH | PERCENT
    | CONCAT | ARROW | DOUBLE_ARROW | K_ESCAPE
    | K_IS K_NOT? (K_DISTINCT K_FROM)?
    | K_NOT? (K_BETWEEN | K_LIKE | K_GLOB | K_REGEXP | K_MATCH);
postfix
    : K_COLLATE plainName | K_ISNULL | K_NOTNULL | K_NOT K_NULL
    | K_NOT? K_IN (LITERAL_ROWS | LP (select | exprs)? RP | qualified (LP exprs? RP)?);
primary
    : NUMBER | BLOB | K_NULL | PARAMETER | K_CURRENT_DATE | K_CURRENT_TIME | K_CURRENT_TIMESTAMP
    | STRING reference?
    | (ID | word | operatorWord | joinWord) (call | reference)?
    | LP (select | list=exprs) RP
    | K_EXISTS LP select RP
    | K_CAST LP operand=expr K_AS type? RP
    | K_CASE operand=expr? (K_WHEN whens+=expr K_THEN thens+=expr)+ (K_ELSE otherwise=expr)? K_END
    | K_RAISE LP (action=K_IGNORE | action=(K_ROLLBACK | K_ABORT | K_FAIL) COMMA operand=expr) RP;
reference: DOT name (DOT name)?;
call: LP (STAR | (K_DISTINCT | K_ALL)? exprs? orderBy?) RP (K_FILTER LP where RP)? (K_OVER (window | name))?;
namedWindow: name K_AS window;
window: LP name?? (K_PARTITION K_BY exprs)? orderBy? frame? RP;
frame
    : (K_ROWS | K_RANGE | K_GROUPS) (K_BETWEEN boundary K_AND boundary | boundary)
      (K_EXCLUDE (K_NO K_OTHERS | K_CURRENT K_ROW | K_GROUP | K_TIES))?;
boundary: K_CURRENT K_ROW | (K_UNBOUNDED | expr) (K_PRECEDING | K_FOLLOWING);

// Definitions

createTable
    : K_CREATE temporary? K_TABLE ifNotExists? qualified
      (LP column (COMMA column)* (COMMA tableConstraint (COMMA? tableConstraint)*)? close=RP
          tableOption? (COMMA tableOption)* parameters?
      | parameters? K_AS select);
createVirtualTable: K_CREATE K_VIRTUAL K_TABLE ifNotExists? qualified K_USING name moduleArguments?;
moduleArguments: LP (~SEMI)*;
tableOption: K_WITHOUT? ID;
column: name type? columnConstraint*;
type: (ID | STRING | word | operatorWord | expressionWord)+ (LP signed (COMMA signed)? RP)?;
signed: (PLUS | MINUS)? NUMBER;
columnConstraint: K_CONSTRAINT name columnRule? | columnRule;
columnRule
    : K_PRIMARY K_KEY (K_ASC | K_DESC)? onConflict? K_AUTOINCREMENT?
    | K_NOT? K_NULL onConflict?
    | K_UNIQUE onConflict?
    | check
    | K_DEFAULT defaultValue
    | K_COLLATE plainName
    | references
    | (K_GENERATED K_ALWAYS)? K_AS LP expr RP (K_VIRTUAL | ID)?
    | deferrable;
defaultValue
    : LP expr RP | ID | word | operatorWord | K_CAST | K_RAISE | K_INDEXED
    | (PLUS | MINUS)? (NUMBER | STRING | BLOB | K_NULL | K_CURRENT_DATE | K_CURRENT_TIME | K_CURRENT_TIMESTAMP);
tableConstraint: K_CONSTRAINT name tableRule? | tableRule;
tableRule
    : K_PRIMARY K_KEY LP orderings K_AUTOINCREMENT? RP onConflict?
    | K_UNIQUE LP orderings RP onConflict?
    | check onConflict?
    | K_FOREIGN K_KEY names references;
check: K_CHECK LP expr RP;
onConflict: K_ON K_CONFLICT resolution;
references: K_REFERENCES name names? referenceRule* deferrable?;
referenceRule
    : K_MATCH name
    | K_ON (K_DELETE | K_UPDATE | K_INSERT) (K_SET (K_NULL | K_DEFAULT) | K_CASCADE | K_RESTRICT | K_NO K_ACTION);
deferrable: K_NOT? K_DEFERRABLE (K_INITIALLY (K_DEFERRED | K_IMMEDIATE))?;
parameters: K_WITH optionList;
optionList: LP name EQ setting (COMMA name EQ setting)* RP;
createIndex
    : K_CREATE K_UNIQUE? K_INDEX ifNotExists? qualified K_ON name LP orderings RP parameters? (where parameters?)?;
createView: K_CREATE temporary? K_VIEW ifNotExists? qualified names? K_AS select;
createTrigger
    : K_CREATE temporary? K_TRIGGER ifNotExists? qualified (K_BEFORE | K_AFTER | K_INSTEAD K_OF)?
      (event=(K_INSERT | K_DELETE) | event=K_UPDATE (K_OF nameList)?) K_ON qualified (K_FOR K_EACH K_ROW)? (K_WHEN expr)?
      K_BEGIN (data SEMI)+ K_END;
temporary: K_TEMP | K_TEMPORARY;
ifNotExists: K_IF K_NOT K_EXISTS;
drop: K_DROP kind=(K_TABLE | K_INDEX | K_VIEW | K_TRIGGER) (K_IF K_EXISTS)? qualified;
alter: K_ALTER (K_TABLE qualified (alteration | K_SET optionList) | K_INDEX qualified K_SET optionList);
alteration
    : K_RENAME (K_TO name | K_COLUMN? name K_TO name)
    | K_ADD (tableConstraint | K_COLUMN? column)
    | K_DROP (K_CONSTRAINT name | K_COLUMN? name)
    | K_ALTER K_COLUMN? name columnChange;
columnChange
    : K_SET (K_NOT K_NULL onConflict? | K_DEFAULT defaultValue | K_DATA K_TYPE type)
    | K_DROP (K_NOT K_NULL | K_DEFAULT)
    | K_TYPE type;

// Other statements

transaction
    : K_BEGIN locking=(K_DEFERRED | K_IMMEDIATE | K_EXCLUSIVE | K_CONCURRENT)? (K_TRANSACTION name?)?
    | K_BEGIN K_TRANSACTION? K_AS K_OF K_VERSION (STRING | PARAMETER)
    | (K_COMMIT | K_END) (K_TRANSACTION name?)?
    | K_ROLLBACK (K_TRANSACTION name?)? (K_TO K_SAVEPOINT? savepoint=name)?
    | K_SAVEPOINT savepoint=name
    | K_RELEASE K_SAVEPOINT? savepoint=name;
upkeep
    : K_PRAGMA qualified (EQ setting | LP setting RP)?
    | (K_ANALYZE | K_REINDEX) qualified?
    | K_VACUUM name? (K_INTO expr)?;
setting: (PLUS | MINUS)? NUMBER | name | K_ON | K_DELETE | K_DEFAULT | K_NULL;
version: (K_CREATE | K_RESTORE | K_DROP) K_VERSION (STRING | PARAMETER);
attachment: K_ATTACH K_DATABASE? expr K_AS expr (K_KEY expr)? | K_DETACH K_DATABASE? expr;

// Names. Most keywords can be one, wherever the keyword itself would make no sense.

qualified: name (DOT name)?;
names: LP nameList RP;
nameList: name (COMMA name)*;
name: ID | STRING | word | operatorWord | expressionWord | joinWord;
alias: K_AS name | ID | STRING | word | expressionWord;
tableAlias: K_AS name | plainName;
plainName: ID | STRING | word | operatorWord | expressionWord;
operatorWord: K_GLOB | K_LIKE | K_MATCH | K_REGEXP;
expressionWord: K_CAST | K_CURRENT_DATE | K_CURRENT_TIME | K_CURRENT_TIMESTAMP | K_RAISE;
joinWord: K_CROSS | K_FULL | K_INNER | K_LEFT | K_NATURAL | K_OUTER | K_RIGHT | K_INDEXED;
word
    : K_ABORT | K_ACTION | K_AFTER | K_ALWAYS | K_ANALYZE | K_ASC | K_ATTACH | K_BEFORE | K_BEGIN | K_BY | K_CASCADE
    | K_COLUMN | K_CONCURRENT | K_CONFLICT | K_CURRENT | K_DATA | K_DATABASE | K_DEFERRED | K_DESC | K_DETACH | K_DO
    | K_EACH | K_END | K_EXCLUDE | K_EXCLUSIVE | K_EXPLAIN | K_FAIL | K_FILTER | K_FIRST | K_FOLLOWING | K_FOR
    | K_GENERATED | K_GROUPS | K_IF | K_IGNORE | K_IMMEDIATE | K_INITIALLY | K_INSTEAD | K_KEY | K_LAST
    | K_MATERIALIZED | K_NO | K_NULLS | K_OF | K_OFFSET | K_OTHERS | K_OVER | K_PARTITION | K_PLAN | K_PRAGMA
    | K_PRECEDING | K_QUERY | K_RANGE | K_RECURSIVE | K_REINDEX | K_RELEASE | K_RENAME | K_REPLACE | K_RESTORE
    | K_RESTRICT | K_ROLLBACK | K_ROW | K_ROWS | K_SAVEPOINT | K_TEMP | K_TEMPORARY | K_TIES | K_TRIGGER | K_TYPE
    | K_UNBOUNDED | K_VACUUM | K_VERSION | K_VIEW | K_VIRTUAL | K_WINDOW | K_WITH | K_WITHOUT;
