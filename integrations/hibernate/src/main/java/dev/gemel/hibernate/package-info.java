/** The Hibernate dialect, which is picked by itself for Gemel's driver. */
@NullMarked
package dev.gemel.hibernate;

import org.jspecify.annotations.NullMarked;
