package spbm.routing.membership;

import java.util.ArrayList;
import java.util.List;
import spbm.routing.node.GroupBits;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * A member's own groups, and those that each larger piece it leads adds to them. Each bit is listed
 * once, so the whole is no longer than the largest aggregate.
 *
 * @param steps from the smallest piece to the largest; each holds all groups of its piece
 */
record TieredGroups(GroupBits own, List<Step> steps) {
  static final TieredGroups NONE = new TieredGroups(GroupBits.EMPTY, List.of());

  record Step(int tier, GroupBits groups) {}

  /** The groups of the member's piece at a tier. */
  GroupBits at(int tier) {
    for (int i = steps.size() - 1; i >= 0; i--) {
      if (steps.get(i).tier >= tier) {
        return steps.get(i).groups;
      }
    }
    return own;
  }

  /** These groups, and more at a tier above all that are listed. */
  TieredGroups with(int tier, GroupBits more) {
    if (at(tier).hasAll(more)) {
      return this;
    }
    List<Step> longer = new ArrayList<>(steps);
    longer.add(new Step(tier, at(tier).union(more)));
    return new TieredGroups(own, longer);
  }

  /** Whether the two differ for any piece between two tiers, inclusive. */
  boolean differs(TieredGroups other, int fromTier, int toTier) {
    if (equals(other)) {
      return false;
    }
    for (int tier = fromTier; tier <= toTier; tier++) {
      if (!at(tier).equals(other.at(tier))) {
        return true;
      }
    }
    return false;
  }

  void write(Writer out) {
    own.write(out);
    out.u8(steps.size());
    for (Step step : steps) {
      at(step.tier).without(at(step.tier + 1)).write(out.u8(step.tier));
    }
  }

  static TieredGroups read(Reader in) {
    TieredGroups groups = new TieredGroups(GroupBits.read(in), List.of());
    int above = Tiers.NODE_TIER;
    for (int count = in.u8(); count > 0 && in.ok(); count--) {
      int tier = in.u8();
      if (tier >= above) {
        in.fail();
      }
      above = tier;
      groups = groups.with(tier, GroupBits.read(in));
    }
    return groups;
  }
}
