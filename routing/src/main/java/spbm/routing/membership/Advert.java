package spbm.routing.membership;

import spbm.routing.distance.Routes;

/**
 * A claim, and how the node that passes it on stands to the member.
 *
 * @param distance the summed cost of the best path: its hops, where links are good
 * @param sharedTier the smallest piece that holds both the node and the member
 * @param detour how much longer the path inside that piece is than the best one
 * @param doubted whether somebody has asked for a newer version, as proof that the member is there
 */
record Advert(Claim claim, int distance, int sharedTier, int detour, boolean doubted) {
  boolean isOffer() {
    return distance < Routes.UNREACHABLE;
  }
}
