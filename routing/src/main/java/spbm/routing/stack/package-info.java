/** A whole node without its I/O, as the daemon and the simulator run it. */
package spbm.routing.stack;
