/** Unicast as multicast: an address is a group of one, which its owner joins while it is in use. */
package spbm.routing.unicast;
