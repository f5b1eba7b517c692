package spbm.routing.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static spbm.routing.testing.TestMesh.GROUP;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import spbm.routing.geo.Position;
import spbm.routing.node.Counter;
import spbm.routing.node.Protocol;
import spbm.routing.stack.Protocols;
import spbm.routing.survey.NodeReport.Heard;
import spbm.routing.survey.Sighting.State;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.testing.TestMesh.Transmission;
import spbm.routing.wire.Envelope;
import spbm.routing.wire.NodeId;

/** Node 0 of a chain of five, or of a ring, asks. */
class SurveyTest {
  static final List<Protocol> PROTOCOLS = Protocols.ALL;

  private TestMesh mesh;
  private List<Station> chain;

  @ParameterizedTest
  @FieldSource("PROTOCOLS")
  void everyProtocolShowsAllNodesThoughNoneJoinedAnything(Protocol protocol) {
    start(protocol);
    assertThat(mesh.total(SurveyCounter.SURVEY_FRAMES_SENT)).isZero();
    MeshGraph graph = survey();
    for (int i = 0; i < chain.size(); i++) {
      Sighting seen = graph.nodes().get(i);
      assertThat(seen.state()).isEqualTo(State.UP);
      assertThat(seen.report().position()).isEqualTo(chain.get(i).node().node().position());
      assertThat(graph.name(id(i))).isEqualTo("node " + i);
      assertThat(graph.hops(id(i))).isEqualTo(i);
    }
    assertThat(graph.links(id(2))).extracting(Heard::node).containsOnly(id(1), id(3));
    mesh.run(10);
    assertThat(chain).allMatch(each -> each.node().surveys().size() == 0);
  }

  @Test
  void aNodeThatHasGoneStaysForAnHourWithItsLastPlace() {
    start(Protocols.named("flood"));
    survey();
    chain.get(4).kill();
    mesh.run(60);
    MeshGraph graph = survey();
    Sighting gone = graph.nodes().get(4);
    assertThat(gone.state()).isEqualTo(State.GONE);
    assertThat(gone.report().profile().name()).isEqualTo("node 4");
    assertThat(gone.report().position()).isNotEqualTo(Position.NONE);
    assertThat(gone.ageNanos() / 1e9).isBetween(60.0, 66.0);
    assertThat(graph.hops(id(4))).isNegative();
    mesh.run(3600);
    assertThat(survey().nodes()).hasSize(4);
  }

  @Test
  void aNodeThatMissedEveryQuestionIsAskedByUnicast() {
    start(Protocols.named("spbm-classic"));
    loseSurveyFrames(chain.get(2), chain.get(3), frame -> frame.to() == NodeId.BROADCAST);
    assertThat(survey().nodes()).hasSize(5).allMatch(each -> each.state() == State.UP);
  }

  @Test
  void answersTurnBackFromALinkThatWorksOneWay() {
    startRing();
    chain.get(0).stopHearing(chain.get(1));
    assertThat(survey().nodes()).hasSize(8).allMatch(each -> each.state() == State.UP);
  }

  @Test
  void aNodeThatIsOnlyLateIsNotAskedByMulticast() {
    start(Protocols.named("spbm"));
    loseSurveyFrames(chain.get(4), chain.get(3), frame -> frame.to() != NodeId.BROADCAST);
    assertThat(survey().nodes().get(4).state()).isEqualTo(State.SILENT);
    assertThat(chain.get(0).node().node().groups().addresses()).noneMatch(Detour::isReplyGroup);
  }

  @Test
  void aLinkThatHasJustDiedIsLeftOut() {
    startRing();
    assertThat(survey().links(id(3))).extracting(Heard::node).containsOnly(id(2), id(4));
    mesh.run(30);
    chain.get(2).cut(chain.get(3));
    MeshGraph graph = survey();
    assertThat(graph.links(id(2))).extracting(Heard::node).containsOnly(id(1));
    assertThat(graph.links(id(3))).extracting(Heard::node).containsOnly(id(4));
    assertThat(graph.hops(id(3))).isEqualTo(5);
  }

  @Test
  void aNodeThatNoLongerTakesPartIsAskedByMulticastAfterAWhile() {
    start(Protocols.named("spbm"));
    survey();
    mesh.run(30);
    loseSurveyFrames(chain.get(3), chain.get(4), frame -> true);
    MeshGraph graph = survey();
    assertThat(graph.nodes().get(4).state()).isEqualTo(State.SILENT);
    assertThat(graph.links(id(4))).isEmpty();
    mesh.run(60);
    graph = survey();
    assertThat(graph.nodes().get(4).state()).isEqualTo(State.UP);
    assertThat(graph.hops(id(4))).isEqualTo(4);
  }

  @Test
  void answersCrossLinksThatLoseAThirdOfAllFrames() {
    start(Protocols.named("spbm-classic"));
    SplittableRandom random = new SplittableRandom(1);
    mesh.linkFeedback(false)
        .tap(
            frame -> {
              for (Station other : isSurvey(frame) ? chain : List.<Station>of()) {
                other.mend(frame.from());
                if (random.nextInt(3) == 0) {
                  other.stopHearing(frame.from());
                }
              }
            });
    assertThat(survey().nodes()).hasSize(5).allMatch(each -> each.state() == State.UP);
  }

  @Test
  void flowsAddUpTheAirOfAllTheirRelaysAndShowTheirPath() {
    start(Protocols.named("flood"));
    chain.get(4).join(GROUP);
    for (int i = 0; i < 100; i++) {
      chain.get(1).send(GROUP, 972);
      mesh.run(0.1);
    }
    MeshGraph graph = survey();
    assertThat(graph.flows()).hasSize(1);
    assertThat(graph.flows().get(0).key().origin()).isEqualTo(id(1));
    // Five nodes send each packet, for 8.7 ms.
    assertThat(graph.flows().get(0).airtimeShare() / graph.flows().get(0).packetsPerSecond())
        .isCloseTo(5 * 0.0087, withinPercentage(25));
    assertThat(GroupPaths.of(graph).get(0).hops())
        .contains(new GroupPaths.Hop(id(3), id(4)), new GroupPaths.Hop(id(1), id(0)));
  }

  @Test
  void damagedAndRepeatedFramesLeaveNothingBehind() {
    start(Protocols.named("spbm-classic"));
    List<Transmission> recorded = new ArrayList<>();
    mesh.tap(recorded::add);
    chain.get(2).join(GROUP).send(GROUP);
    survey();
    mesh.tap(frame -> {});
    recorded.removeIf(frame -> !isSurvey(frame));
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 20_000; i++) {
      Transmission real = recorded.get(random.nextInt(recorded.size()));
      byte[] bytes = real.bytes().clone();
      bytes[random.nextInt(Envelope.BYTES + 8, bytes.length)] = (byte) random.nextInt();
      chain.get(random.nextInt(2)).inject(id(2 + i % 3), real.to() == NodeId.BROADCAST, bytes);
      mesh.run(0.0002);
    }
    assertThat(mesh.total(Counter.DROP_MALFORMED)).isPositive();
    assertThat(mesh.total(SurveyCounter.SURVEYS_IGNORED)).isPositive();
    mesh.run(660);
    assertThat(chain).allMatch(each -> each.node().surveys().size() == 0);
    assertThat(survey().nodes()).filteredOn(each -> each.state() == State.UP).hasSize(5);
  }

  private void start(Protocol protocol) {
    mesh = new TestMesh(protocol, 1);
    chain = mesh.chain(5);
    nameAndSettle();
  }

  /** Eight nodes round a square, each hearing only the next and the last. */
  private void startRing() {
    mesh = new TestMesh(Protocols.named("spbm"), 1);
    int[] steps = {0, 1, 2, 2, 2, 1, 0, 0};
    for (int i = 0; i < steps.length; i++) {
      mesh.add(100 + 200 * steps[i], 100 + 200 * steps[(i + 6) % steps.length]);
    }
    chain = mesh.stations();
    nameAndSettle();
  }

  private void nameAndSettle() {
    for (int i = 0; i < chain.size(); i++) {
      NodeProfile profile = new NodeProfile("node " + i, "1.1.0", List.of());
      chain.get(i).node().surveys().describeBy(() -> profile);
    }
    mesh.run(20);
  }

  private void loseSurveyFrames(Station from, Station to, Predicate<Transmission> lost) {
    mesh.linkFeedback(false)
        .tap(
            frame -> {
              if (frame.from() == from && isSurvey(frame) && lost.test(frame)) {
                to.stopHearing(from);
              } else if (frame.from() == from) {
                to.mend(from);
              }
            });
  }

  private MeshGraph survey() {
    List<MeshGraph> result = new ArrayList<>();
    Station asker = chain.get(0);
    asker.call(
        () -> {
          asker.node().advance(mesh.nowNanos());
          Surveyor surveyor = asker.node().surveys().surveyor();
          surveyor.ask(0, () -> result.add(new MeshGraph(id(0), surveyor.sightings())));
        });
    mesh.run(3);
    assertThat(result).hasSize(1);
    return result.get(0);
  }

  private long id(int node) {
    return chain.get(node).id();
  }

  private static boolean isSurvey(Transmission frame) {
    return (frame.bytes()[Envelope.BYTES + 1] & 0xff) == Surveys.TYPE;
  }
}
