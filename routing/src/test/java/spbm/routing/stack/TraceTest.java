package spbm.routing.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import spbm.routing.node.Counter;
import spbm.routing.node.Protocol;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.GroupAddress;

class TraceTest {
  static Stream<String> protocols() {
    return Protocols.ALL.stream().map(Protocol::name);
  }

  @ParameterizedTest
  @MethodSource("protocols")
  void eachMemberAnswersWithThePathAndNoProgramSeesTheProbe(String protocol) {
    for (GroupAddress group : List.of(TestMesh.GROUP, GroupAddress.parse("ff15::1"))) {
      TestMesh mesh = new TestMesh(Protocols.named(protocol), 1);
      List<Station> chain = mesh.chain(5);
      chain.get(2).join(group);
      chain.get(4).join(group);
      mesh.run(90);
      List<TraceAnswer> answers = new ArrayList<>();
      for (int probe = 0; probe < 3; probe++) {
        trace(mesh, chain.get(0), group, answers::add);
        mesh.run(probe < 2 ? 0.5 : 1);
      }
      List<Long> ids = chain.stream().map(Station::id).toList();
      assertThat(answers).extracting(TraceAnswer::path).containsOnly(ids.subList(0, 3), ids);
      assertThat(answers).allMatch(answer -> answer.roundTripNanos() > 0);
      assertThat(mesh.total(Counter.PACKETS_DELIVERED)).isZero();
    }
  }

  @Test
  void aFloodOfProbesGetsFewAnswers() {
    TestMesh mesh = new TestMesh(Protocols.named("flood"), 1);
    List<Station> pair = mesh.chain(2);
    pair.get(1).join(TestMesh.GROUP);
    for (int i = 0; i < 100; i++) {
      trace(mesh, pair.get(0), TestMesh.GROUP, answer -> {});
    }
    mesh.run(1);
    assertThat(mesh.total(Tracer.Count.TRACE_PROBES_ANSWERED)).isBetween(10L, 15L);
    assertThat(mesh.total(Tracer.Count.TRACE_PROBES_IGNORED)).isGreaterThanOrEqualTo(85);
  }

  @Test
  void theLongestPathIsAnsweredAndALongerOneIsCounted() {
    TestMesh mesh = new TestMesh(Protocols.named("flood"), 1).set("area.size", 16_000);
    List<Station> chain = mesh.chain(Probe.MAX_HOPS + 3);
    chain.subList(Probe.MAX_HOPS, chain.size()).forEach(each -> each.join(TestMesh.GROUP));
    List<TraceAnswer> answers = new ArrayList<>();
    trace(mesh, chain.get(0), TestMesh.GROUP, answers::add);
    mesh.run(5);
    assertThat(answers)
        .extracting(TraceAnswer::member)
        .containsExactly(chain.get(Probe.MAX_HOPS).id());
    assertThat(mesh.total(Tracer.Count.TRACE_PROBES_IGNORED)).isEqualTo(2);
  }

  private static void trace(
      TestMesh mesh, Station from, GroupAddress group, Consumer<TraceAnswer> listener) {
    from.node().trace(mesh.nowNanos(), group, listener);
    // It is no member, so this only makes the mesh look at the node's timers again.
    from.leave(group);
  }
}
