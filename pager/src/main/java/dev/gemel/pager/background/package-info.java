/**
 * Background work. All databases of the JVM share one small pool of threads, on which
 * {@linkplain dev.gemel.pager.background.BackgroundTask tasks} take turns, a bounded step at a time. Each database keeps
 * its own list of {@linkplain dev.gemel.pager.background.BackgroundFailures what is failing}.
 */
package dev.gemel.pager.background;
