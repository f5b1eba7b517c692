package spbm.routing.protocols.spbm;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.neighbours.Hello;
import spbm.routing.neighbours.LinkReport;
import spbm.routing.neighbours.Overheard;
import spbm.routing.node.GroupBits;
import spbm.routing.testing.TestNode;
import spbm.routing.wire.NodeId;

class CoverPlannerTest {
  private static final int SELF = 1;
  private static final int SENDER = 2;
  private static final int LEAF = 3;
  private static final int BEST_LEVEL = 7;

  /** A hello's level 1 says that half of the frames arrive, and level 6 that 97% do. */
  @ParameterizedTest
  @CsvSource({"1, 0.3, true", "6, 0.3, false", "1, 0.1, false", "1, 0.6, false"})
  void aStreamGoesToANeighbourThatOftenMissesItWhereRepairWouldFallBehind(
      int overhearingLevel, double busyShare, boolean sent) {
    TestNode self = new TestNode(SELF);
    self.busyShare = busyShare;
    Adjacency sender = self.neighbour(SENDER, 6000);
    self.neighbour(LEAF, 6000);
    int[] reports = {report(SELF, true, BEST_LEVEL), report(SENDER, false, overhearingLevel)};
    Hello.Links links = new Hello.Links(0, 1500, 1, reports, List.of());
    self.hear(LEAF, 1, new Hello(false, NodeId.NONE, 6000, GroupBits.EMPTY, links));
    Overheard overheard = new Overheard();
    overheard.add(sender, true);
    Plan plan = new Plan();

    new CoverPlanner(self.node, self.neighbours).plan(overheard, 120, true, plan);

    assertThat(plan.size()).isEqualTo(sent ? 1 : 0);
  }

  private static int report(long about, boolean inTree, int level) {
    return LinkReport.tagOf(about) << 12 | 1 << 11 | (inTree ? 1 << 10 : 0) | level << 7 | 40;
  }
}
