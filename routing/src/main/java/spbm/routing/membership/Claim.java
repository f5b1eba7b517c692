package spbm.routing.membership;

import spbm.routing.geo.Area;
import spbm.routing.parameters.Parameters;

/**
 * What a member says about itself. Relays pass it on unchanged.
 *
 * @param member drawn anew at each start, so that a restart needs no memory of old versions
 * @param version counts up and wraps at 256; a claim whose version stands still expires
 * @param scopeTier the claim travels through the member's piece at this tier, and the member leads
 *     all its smaller pieces
 */
record Claim(int member, int version, Tiers place, int scopeTier, TieredGroups groups) {
  /** The scope of a member that has left, or that a crowd speaks for. */
  static final int NO_SCOPE = 31;

  /** Whether the member has no group of its own. It may still speak for others for a moment. */
  boolean hasLeft() {
    return groups.own().isEmpty();
  }

  /** Whether it has a group, of its own or of a piece, that an earlier claim lacked. */
  boolean addsTo(TieredGroups earlier) {
    return !earlier.own().hasAll(groups.own())
        || !earlier.at(Tiers.MESH_TIER).hasAll(groups.at(Tiers.MESH_TIER));
  }

  boolean answers(Claim doubted) {
    return (byte) (version - doubted.version) >= Parameters.ANSWER_STEP;
  }

  /** A move inside one smallest square changes nothing. */
  boolean saysTheSameAs(Claim other, Area area) {
    return scopeTier == other.scopeTier
        && place.commonTier(other.place, area) == place.smallestTier(area)
        && groups.equals(other.groups);
  }

  /** Whether this may be a copy of a dead claim that is still going round. */
  boolean echoes(Claim dead) {
    return (dead.version - version & 0xff) < Parameters.ECHO_VERSIONS;
  }

  boolean isNewerThan(Claim other) {
    return (byte) (version - other.version) > 0;
  }
}
