/** The packet thread's ways to the radio and to local programs. */
package spbm.daemon.port;
