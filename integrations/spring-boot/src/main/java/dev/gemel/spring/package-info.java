/** Lets Spring Boot start from a Gemel URL alone. */
@NullMarked
package dev.gemel.spring;

import org.jspecify.annotations.NullMarked;
