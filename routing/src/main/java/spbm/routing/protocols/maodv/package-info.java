/** Multicast AODV. */
package spbm.routing.protocols.maodv;
