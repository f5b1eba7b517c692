/** Classic flooding. */
package spbm.routing.protocols.flood;
