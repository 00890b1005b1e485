/** The Flyway plug-in. */
@NullMarked
package dev.gemel.flyway;

import org.jspecify.annotations.NullMarked;
