/** Tests that a commit is all or nothing, whatever is thrown and wherever. */
package dev.gemel.tests.atomic;
