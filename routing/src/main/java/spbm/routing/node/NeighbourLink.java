package spbm.routing.node;

/**
 * What a Router has measured of the link to one neighbour.
 *
 * @param address a {@code LinkAddress}
 * @param node the neighbour's ID, which is the MAC address of its first interface
 * @param deliveryIn the share of its broadcasts that arrive here
 * @param deliveryOut the share of this node's that arrive there, or NaN
 * @param rateKbit the unicast rate that routes reckon with
 */
public record NeighbourLink(
    long address, long node, double deliveryIn, double deliveryOut, int rateKbit) {}
