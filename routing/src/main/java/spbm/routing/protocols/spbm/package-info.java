/** The default protocol. */
package spbm.routing.protocols.spbm;
