/** What one connection sees and has written: its snapshot's trees, their levels and buffers, and its private writes. */
package dev.gemel.mergetree.view;
