/** Contention-based forwarding. */
package spbm.routing.protocols.cbf;
