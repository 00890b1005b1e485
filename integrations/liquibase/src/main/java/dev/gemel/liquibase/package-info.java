/** The Liquibase plug-in. */
@NullMarked
package dev.gemel.liquibase;

import org.jspecify.annotations.NullMarked;
