/** The On-Demand Multicast Routing Protocol. */
package spbm.routing.protocols.odmrp;
