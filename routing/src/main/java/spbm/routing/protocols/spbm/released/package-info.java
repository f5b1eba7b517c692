/** All that {@code spbm} does only for neighbours of the first release. */
package spbm.routing.protocols.spbm.released;
