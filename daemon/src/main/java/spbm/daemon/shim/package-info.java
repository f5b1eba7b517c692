/** The Java side of the C shim. */
package spbm.daemon.shim;
