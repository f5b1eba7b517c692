package spbm.routing.membership;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestNode.PACE;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import spbm.routing.geo.Area;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.node.GroupBits;
import spbm.routing.parameters.Parameters;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestNode;

/**
 * What a member in the south-west corner claims, given the others' claims. The member with the
 * lowest ID leads a piece. The others stand on the diagonal.
 */
class AggregationTest {
  private static final int QUADRANT_TIER = Tiers.ZONE_TIER + 1;
  private static final int LOWER = Integer.MIN_VALUE;
  private static final int HIGHER = Integer.MAX_VALUE - 100;
  private static final int OWN_GROUP = TestMesh.GROUP.bit();
  private static final int SAME_SQUARE_METRES = 20;
  private static final int SAME_QUADRANT_METRES = 400;
  private static final int OTHER_QUADRANT_METRES = 900;

  private final TestNode self = new TestNode(1);
  private final Area area = self.node.area();
  private final Adjacency sender = self.neighbour(2, 24_000);
  private final MemberTable table = new MemberTable(self.node, PACE);
  private final OwnClaim own = new OwnClaim(self.node, PACE, table);
  private int version;

  @BeforeEach
  void start() {
    self.join(TestMesh.GROUP);
    table.move(area.position(10, 10));
    boolean starting = true;
    while (starting) {
      starting = own.stepAfterStart();
    }
    own.review();
  }

  @Test
  void aLeaderSpeaksForEachPieceWithTheGroupsOfThatPieceAlone() {
    hear(HIGHER, SAME_SQUARE_METRES, smallestTier(), 1);
    hear(HIGHER + 1, SAME_QUADRANT_METRES, QUADRANT_TIER, 2);
    hear(HIGHER + 2, OTHER_QUADRANT_METRES, Tiers.ZONE_TIER, 3);
    TieredGroups groups = settledClaim().groups();
    assertThat(own.claim().scopeTier()).isEqualTo(Tiers.MESH_TIER);
    assertThat(groups.own()).isEqualTo(GroupBits.of(OWN_GROUP));
    assertThat(groups.at(smallestTier())).isEqualTo(GroupBits.of(OWN_GROUP, 1));
    assertThat(groups.at(QUADRANT_TIER)).isEqualTo(GroupBits.of(OWN_GROUP, 1, 2));
    assertThat(groups.at(Tiers.ZONE_TIER)).isEqualTo(GroupBits.of(OWN_GROUP, 1, 2, 3));
  }

  @Test
  void aGroupLeavesTheAggregateWithItsLastMemberAndThatIsUrgent() {
    hear(HIGHER, SAME_QUADRANT_METRES, QUADRANT_TIER, 2);
    settledClaim();
    own.takeAdvert();
    assertThat(own.isUrgent()).isFalse();
    hear(HIGHER, SAME_QUADRANT_METRES, Claim.NO_SCOPE);
    assertThat(settledClaim().groups().at(QUADRANT_TIER)).isEqualTo(GroupBits.of(OWN_GROUP));
    assertThat(own.isUrgent()).isTrue();
  }

  @Test
  void aMemberNarrowsItsScopeOnlyOnceItsLeaderAsksForItsGroups() {
    hear(LOWER, SAME_QUADRANT_METRES, Tiers.MESH_TIER, 2);
    assertThat(settledClaim().scopeTier()).isEqualTo(Tiers.MESH_TIER);
    assertThat(own.claim().groups().at(QUADRANT_TIER).has(2)).as("groups flow one way").isFalse();
    hear(LOWER, SAME_QUADRANT_METRES, Tiers.MESH_TIER, 2, OWN_GROUP);
    assertThat(own.claim().scopeTier()).as("not at once").isEqualTo(Tiers.MESH_TIER);
    assertThat(settledClaim().scopeTier()).isEqualTo(QUADRANT_TIER);
  }

  @Test
  void aMemberThatLosesItsLeaderSpeaksForItselfAtOnce() {
    hear(LOWER, SAME_QUADRANT_METRES, Tiers.MESH_TIER, OWN_GROUP);
    assertThat(settledClaim().scopeTier()).isEqualTo(QUADRANT_TIER);
    self.breakLink(sender);
    table.reviewAll();
    own.review();
    assertThat(own.claim().scopeTier()).isEqualTo(Tiers.MESH_TIER);
  }

  @Test
  void aPieceIsListedByItsPartsThatHaveTheGroup() {
    hear(HIGHER, SAME_SQUARE_METRES, smallestTier(), 2);
    hear(HIGHER + 1, SAME_QUADRANT_METRES, QUADRANT_TIER, 3);
    hear(HIGHER + 2, OTHER_QUADRANT_METRES, Tiers.ZONE_TIER, 2);
    assertThat(parts(Tiers.MESH_TIER, 2))
        .isEqualTo(Map.of(HIGHER, smallestTier() + 1, HIGHER + 2, QUADRANT_TIER));
    assertThat(parts(QUADRANT_TIER, 2)).containsOnlyKeys(HIGHER);
  }

  @Test
  void aClaimIsNotPassedOnOutsideItsScope() {
    hear(HIGHER, OTHER_QUADRANT_METRES, QUADRANT_TIER, 2);
    hear(HIGHER + 1, OTHER_QUADRANT_METRES, Tiers.ZONE_TIER, 2);
    assertThat(table.takeAdverts(true, GroupBits.EMPTY))
        .extracting(advert -> advert.claim().member())
        .containsExactly(HIGHER + 1);
  }

  private void hear(int member, int metres, int scopeTier, int... groupBits) {
    Tiers place = new Tiers(area.fingerprint(), area.position(metres, metres));
    TieredGroups groups = new TieredGroups(GroupBits.of(groupBits), List.of());
    Claim claim = new Claim(member, ++version, place, scopeTier, groups);
    table.accept(sender, new Advert(claim, 1, Tiers.NODE_TIER, 0, false), false);
    own.review();
  }

  private Claim settledClaim() {
    self.pass(PACE.nanos(Parameters.HOLD_INTERVALS));
    own.review();
    return own.claim();
  }

  /** The tier of each part, by its leader. */
  private Map<Integer, Integer> parts(int tier, int groupBit) {
    Targets out = new Targets();
    table.expand(tier, own.member(), groupBit, out);
    return IntStream.range(0, out.size()).boxed().collect(Collectors.toMap(out::member, out::tier));
  }

  private int smallestTier() {
    return table.place().smallestTier(area);
  }
}
