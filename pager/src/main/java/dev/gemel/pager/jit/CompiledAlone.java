package dev.gemel.pager.jit;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Keeps the JIT from inlining a method into its callers; the build sees to that. It changes nothing but speed.
 *
 * <p>Left alone, HotSpot compiles the path from JDBC down to the file again for each method on it, and again whenever a
 * rare branch is first taken. That keeps a core busy for seconds, during which the program runs unoptimized code. Mark a
 * method where a layer begins, or where a slow path leaves a fast one, if its work dwarfs the cost of a call.
 */
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface CompiledAlone {}
