package spbm.routing.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestMesh.GROUP;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.node.Counter;
import spbm.routing.node.MeshSettings;
import spbm.routing.node.Protocol;
import spbm.routing.stack.Protocols;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;

/**
 * What every protocol must do, on a grid in which each node hears the eight around it. Senders
 * never pause, since on-demand protocols keep no routes for those that do.
 *
 * <pre>
 * 10 11 12 | 13 14
 *  5  6  7 |  8  9      the bar is where the partition falls
 *  0  1  2 |  3  4
 * </pre>
 *
 * The property {@code conformance.seed} picks another run.
 */
@ParameterizedClass(name = "{0}")
@MethodSource("protocols")
class ConformanceTest {
  private static final GroupAddress OTHER_GROUP = GroupAddress.parse("239.2.3.1");
  private static final int COLUMNS = 5;
  private static final int NODES = 15;
  private static final int CHECKED_SECONDS = 10;

  @Parameter String protocol = "";

  private final List<Flow> flows = new ArrayList<>();
  private TestMesh mesh;
  private Promise promise;

  private record Flow(Station sender, GroupAddress group, List<Integer> sent) {}

  static Stream<String> protocols() {
    return Protocols.ALL.stream().map(Protocol::name);
  }

  @BeforeEach
  void chooseProtocol() {
    mesh = new TestMesh(Protocols.named(protocol), Long.getLong("conformance.seed", 1));
    promise = Promise.of(protocol);
  }

  @AfterEach
  void nobodyGotASecondCopy() {
    for (Station station : mesh.stations()) {
      assertThat(station.received()).as(name(station)).doesNotHaveDuplicates();
    }
  }

  @Test
  void membersGetEveryPacketAndOthersNone() {
    grid(0);
    Flow flow = flow(0, GROUP);
    join(GROUP, 4, 7, 14);
    settle();
    assertReaches(flow, 4, 7, 14);
  }

  @Test
  void aSmallMeshWorksInTheDefaultArea() {
    mesh.set("area.size", MeshSettings.AREA_SIZE.defaultValue());
    grid(5000);
    Flow flow = flow(0, GROUP);
    join(GROUP, 4, 10, 14);
    settle();
    assertReaches(flow, 4, 10, 14);
  }

  @Test
  void aLateMemberIsServedAndOneThatLeftIsNot() {
    grid(0);
    Flow flow = flow(0, GROUP);
    join(GROUP, 10, 14);
    settle();
    join(GROUP, 4);
    settle();
    assertReaches(flow, 4, 10, 14);
    node(14).leave(GROUP);
    settle();
    assertReaches(flow, 4, 10);
  }

  @Test
  void groupsAreKeptApart() {
    grid(0);
    Flow first = flow(0, GROUP);
    Flow second = flow(14, OTHER_GROUP);
    join(GROUP, 4, 12);
    join(OTHER_GROUP, 5, 12);
    settle();
    assertReaches(first, 4, 12);
    assertReaches(second, 5, 12);
  }

  @Test
  void membersAndOutsidersSendAtOnce() {
    grid(0);
    join(GROUP, 0, 4, 12);
    Flow fromMember = flow(0, GROUP);
    Flow fromOtherMember = flow(4, GROUP);
    Flow fromOutsider = flow(14, GROUP);
    settle();
    assertReaches(fromMember, 4, 12);
    assertReaches(fromOtherMember, 0, 12);
    assertReaches(fromOutsider, 0, 4, 12);
  }

  @ParameterizedTest(name = "link feedback: {0}")
  @ValueSource(booleans = {true, false})
  void aDeadRelayIsBypassed(boolean linkFeedback) {
    mesh.linkFeedback(linkFeedback);
    grid(0);
    Flow flow = flow(5, GROUP);
    join(GROUP, 4, 14);
    settle();
    run(CHECKED_SECONDS);
    Stream.of(2, 7, 12)
        .map(this::node)
        .max(Comparator.comparingLong(station -> station.count(Counter.PACKETS_RELAYED)))
        .orElseThrow()
        .kill();
    settle();
    assertReaches(flow, 4, 14);
  }

  @Test
  void aPartitionHeals() {
    grid(0);
    Flow west = flow(0, GROUP);
    Flow east = flow(4, GROUP);
    join(GROUP, 10, 14);
    settle();
    acrossTheBar(Station::cut);
    run(promise.idleAfterSeconds() + promise.settleSeconds());
    assertReaches(west, 10);
    assertReaches(east, 14);
    acrossTheBar(Station::mend);
    settle();
    assertReaches(west, 10, 14);
    assertReaches(east, 10, 14);
  }

  @ParameterizedTest(name = "nodes {0}")
  @ValueSource(strings = {"0", "14", "2 7 12", "0 1 2 3 4 5 6 7 8 9 10 11 12 13 14"})
  void restartedNodesTakePartAgain(String restarted) {
    grid(0);
    Flow flow = flow(0, GROUP);
    join(GROUP, 4, 14);
    settle();
    run(CHECKED_SECONDS);
    Arrays.stream(restarted.split(" ")).forEach(index -> node(Integer.parseInt(index)).restart());
    settle();
    assertReaches(flow, 4, 14);
  }

  @Test
  void framesThatComeTwiceDeliverOnce() {
    grid(0);
    Flow flow = flow(0, GROUP);
    join(GROUP, 4);
    settle();
    List<TestMesh.Transmission> heard = new ArrayList<>();
    mesh.tap(heard::add);
    assertReaches(flow, 4);
    int delivered = node(4).received().size();
    for (TestMesh.Transmission frame : List.copyOf(heard)) {
      if (frame.data() && node(4).hears(frame.from())) {
        node(4).inject(frame.from().id(), frame.to() == NodeId.BROADCAST, frame.bytes());
      }
    }
    mesh.run(1);
    assertThat(node(4).received()).hasSize(delivered);
  }

  @Test
  void tablesDoNotGrowWithGroupsThatCameAndWent() {
    grid(0);
    long afterFew = entriesAfterUsing(0, 2);
    long afterMany = entriesAfterUsing(2, 42);
    assertThat(afterMany).isLessThanOrEqualTo(afterFew + 2 * NODES);
  }

  @Test
  void trafficFallsToTheIdlePatternAfterTheLastMemberLeaves() {
    grid(0);
    flow(0, GROUP);
    join(GROUP, 4, 14);
    settle();
    node(4).leave(GROUP);
    node(14).leave(GROUP);
    run(promise.idleAfterSeconds());
    long dataBefore = mesh.total(Counter.DATA_FRAMES_SENT);
    long controlBefore = mesh.total(Counter.CONTROL_FRAMES_SENT);
    int seconds = 60;
    run(seconds);
    double nodeSeconds = NODES * seconds;
    assertThat((mesh.total(Counter.DATA_FRAMES_SENT) - dataBefore) / nodeSeconds)
        .as("share of a flood")
        .isLessThanOrEqualTo(promise.idleFloodShare());
    assertThat((mesh.total(Counter.CONTROL_FRAMES_SENT) - controlBefore) / nodeSeconds)
        .as("control frames a second for each node")
        .isLessThanOrEqualTo(promise.idleControlRate());
  }

  /** Node 0 sends and 14 listens in each of a range of groups, and then both stop. */
  private long entriesAfterUsing(int firstGroup, int endGroup) {
    for (int i = firstGroup; i < endGroup; i++) {
      GroupAddress group = GroupAddress.ipv4(0xef090000 + i);
      node(14).join(group);
      flow(0, group);
    }
    run(Math.min(promise.settleSeconds(), 10) + 1);
    flows.forEach(flow -> node(14).leave(flow.group()));
    flows.clear();
    run(promise.idleAfterSeconds() + 80);
    // Some tables are swept only when they are used.
    node(0).send(GROUP);
    run(1);
    return mesh.stations().stream().mapToLong(station -> station.node().tableEntries()).sum();
  }

  private void grid(double offsetMetres) {
    for (int i = 0; i < NODES; i++) {
      int row = i / COLUMNS;
      mesh.add(offsetMetres + 60 + 160 * (i % COLUMNS), offsetMetres + 60 + 160 * row);
    }
  }

  private Station node(int index) {
    return mesh.stations().get(index);
  }

  private String name(Station station) {
    return protocol + ", node " + mesh.stations().indexOf(station);
  }

  private Flow flow(int sender, GroupAddress group) {
    Flow flow = new Flow(node(sender), group, new ArrayList<>());
    flows.add(flow);
    return flow;
  }

  private void join(GroupAddress group, int... members) {
    Arrays.stream(members).forEach(index -> node(index).join(group));
  }

  private void acrossTheBar(BiConsumer<Station, Station> action) {
    for (int west = 2; west < NODES; west += COLUMNS) {
      for (int east = 3; east < NODES; east += COLUMNS) {
        action.accept(node(west), node(east));
      }
    }
  }

  private void settle() {
    run(promise.settleSeconds());
  }

  /** Every flow sends one packet a second. */
  private void run(double seconds) {
    for (int second = 0; second < seconds; second++) {
      flows.forEach(flow -> flow.sent().add(flow.sender().send(flow.group())));
      mesh.run(1);
    }
  }

  /** The flow's next packets reach exactly those nodes. */
  private void assertReaches(Flow flow, Integer... members) {
    flow.sent().clear();
    run(CHECKED_SECONDS);
    List<Integer> packets = List.copyOf(flow.sent());
    run(1);
    for (int i = 0; i < NODES; i++) {
      List<Integer> expected = List.of(members).contains(i) ? packets : List.of();
      assertThat(node(i).received().stream().filter(packets::contains))
          .as(name(node(i)))
          .containsExactlyInAnyOrderElementsOf(expected);
    }
  }
}
