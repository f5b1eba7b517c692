package spbm.routing.membership;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestNode.PACE;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import spbm.routing.membership.Member.State;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.node.GroupBits;
import spbm.routing.parameters.Parameters;
import spbm.routing.testing.TestNode;

/** The life of one claim in the table of a node that hears of it from one neighbour. */
class MemberTableTest {
  private static final int MEMBER = 7;
  private static final int VERSION = 200;

  private final TestNode self = new TestNode(1);
  private final Adjacency sender = self.neighbour(2, 24_000);
  private MemberTable table = new MemberTable(self.node, PACE);

  @Test
  void aClaimThatStandsStillIsDoubtedThenExpiresAndIsForgotten() {
    hear(VERSION);
    List<State> states = new ArrayList<>();
    for (int i = 0; i < 30 && table.size() > 0; i++) {
      states.add(state());
      passInterval();
    }
    assertThat(states.stream().distinct())
        .containsExactly(State.CURRENT, State.DOUBTED, State.EXPIRED);
    assertThat(table.size()).isZero();
  }

  @Test
  void onlyAnAnswerEndsADoubtAndNotAVersionThatWasOnItsWay() {
    hear(VERSION);
    passUntil(State.DOUBTED);
    hear(VERSION + 1);
    assertThat(state()).isEqualTo(State.DOUBTED);
    hear(VERSION + 1 + Parameters.ANSWER_STEP);
    assertThat(state()).isEqualTo(State.CURRENT);
  }

  @Test
  void echoesNeverReviveADeadClaim() {
    hear(VERSION);
    passUntil(State.EXPIRED);
    for (int i = 0; i < 3 * Parameters.TOMBSTONE_INTERVALS; i++) {
      passInterval();
      hear(VERSION - i % 3);
      assertThat(state()).isEqualTo(State.EXPIRED);
    }
  }

  /** A version that looks like an echo is soon counted past. Any other is believed at once. */
  @Test
  void aMemberWhoseVersionRanFarAheadOutlivesItsTombstone() {
    for (int ahead = 1; ahead <= 256; ahead++) {
      table = new MemberTable(self.node, PACE);
      hear(VERSION);
      passUntil(State.EXPIRED);
      int updates = ahead > 256 - Parameters.ECHO_VERSIONS ? 258 - ahead : 1;
      for (int i = 0; i < updates; i++) {
        passInterval();
        hear(VERSION + ahead + i);
      }
      assertThat(state()).as("%d versions ahead", ahead).isEqualTo(State.CURRENT);
      assertThat(table.get(MEMBER).routes.isReachable()).isTrue();
    }
  }

  private void hear(int version) {
    TieredGroups groups = new TieredGroups(GroupBits.of(5), List.of());
    Claim claim = new Claim(MEMBER, version & 0xff, Tiers.NOWHERE, Tiers.MESH_TIER, groups);
    table.accept(sender, new Advert(claim, 1, Tiers.MESH_TIER, 0, false), false);
  }

  private void passUntil(State wanted) {
    for (int i = 0; i < 30 && state() != wanted; i++) {
      passInterval();
    }
    assertThat(state()).isEqualTo(wanted);
  }

  private void passInterval() {
    self.pass(PACE.intervalNanos());
    table.expire();
    table.reviewAll();
  }

  private State state() {
    return table.get(MEMBER).state();
  }
}
