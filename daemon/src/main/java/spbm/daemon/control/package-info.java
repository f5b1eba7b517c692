/** Starts and stops the servers, and is all that the packet thread sees of them. */
package spbm.daemon.control;
