/** SPBM as it was published. */
package spbm.routing.protocols.classic;
