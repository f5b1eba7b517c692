/** The control socket: its path and its connections. */
package spbm.daemon.socket;
