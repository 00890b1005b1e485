/**
 * Rewrites of a logical plan that keep its answer and need no statistics. Each rule is one class, whose comment shows
 * a query before and after. {@link dev.gemel.sql.rule.Rules} applies them in order.
 */
package dev.gemel.sql.rule;
