/** The running node, and the copies of its state that other threads may read. */
package spbm.daemon.state;
