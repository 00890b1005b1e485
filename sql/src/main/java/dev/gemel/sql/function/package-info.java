/**
 * SQL functions: the built-in ones, and those that users register.
 *
 * <p>{@code registry.Functions} resolves a name to a {@link dev.gemel.sql.function.SqlFunction}. Each
 * place in a statement that calls it gets its own {@link dev.gemel.sql.function.Scalar} or {@link
 * dev.gemel.sql.function.Aggregate}, which owns a result register and whatever is worth keeping between rows.
 * Functions never change their arguments, and never keep a reference to an argument's bytes. Built-in ones share
 * nothing that changes, so threads may run one function at once, each through its own instance.
 */
package dev.gemel.sql.function;
