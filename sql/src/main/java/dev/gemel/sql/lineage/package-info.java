/**
 * Traces where the values of a statement come from and go to: which columns a parameter meets, and which numbers a result
 * can hold. The driver asks only when a Java value has more than one fitting form, so preparing a statement costs nothing.
 */
@NullMarked
package dev.gemel.sql.lineage;

import org.jspecify.annotations.NullMarked;
