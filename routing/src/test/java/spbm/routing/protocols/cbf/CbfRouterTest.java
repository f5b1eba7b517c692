package spbm.routing.protocols.cbf;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestMesh.GROUP;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.geo.Position;
import spbm.routing.membership.MembershipCounter;
import spbm.routing.node.Counter;
import spbm.routing.node.Protocol;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

class CbfRouterTest {
  static final List<Protocol> PROTOCOLS =
      List.of(CbfRouter.BASIC, CbfRouter.AREA, CbfRouter.SELECT);

  @ParameterizedTest
  @FieldSource("PROTOCOLS")
  void withoutMembersTheAirIsSilent(Protocol protocol) {
    TestMesh mesh = new TestMesh(protocol, 1);
    mesh.chain(4).get(0).send(GROUP);
    mesh.run(60);
    assertThat(mesh.total(Counter.BYTES_SENT)).isZero();
    assertThat(mesh.total(Counter.SUPPRESSED_NO_MEMBERS)).isEqualTo(1);
  }

  @ParameterizedTest
  @FieldSource("PROTOCOLS")
  void hopDistancesLeadRoundAVoidAndTheNextPacketSkipsTheSearch(Protocol protocol) {
    TestMesh mesh = new TestMesh(protocol, 1);
    double[] u = {100, 450, 100, 250, 150, 60, 350, 50, 550, 60, 600, 250};
    for (int i = 0; i < u.length; i += 2) {
      mesh.add(u[i], u[i + 1]);
    }
    Station member = mesh.add(600, 450).join(GROUP);
    mesh.run(10);
    int first = mesh.stations().get(0).send(GROUP);
    mesh.run(1);
    int second = mesh.stations().get(0).send(GROUP);
    mesh.run(1);
    assertThat(member.received()).containsExactly(first, second);
    assertThat(mesh.total(CbfCounter.CBF_DETOURS)).isEqualTo(1);
    assertThat(mesh.total(MembershipCounter.RESCUE_FLOODS)).isZero();
  }

  /** Links are blocked, and positions are missing, wrong or of another area. */
  @ParameterizedTest
  @FieldSource("PROTOCOLS")
  void everyMemberOfAConnectedMeshGetsEveryPacketOnce(Protocol protocol) {
    for (int seed = 0; seed < Integer.getInteger("cbf.networks", 15); seed++) {
      TestMesh mesh = new TestMesh(protocol, seed);
      List<Station> members = growFaultyMesh(mesh, new SplittableRandom(seed));
      mesh.run(30);
      List<Integer> packets = new ArrayList<>();
      for (int i = 0; i < 3; i++) {
        packets.add(mesh.stations().get(0).send(GROUP));
        mesh.run(1);
      }
      mesh.run(10);
      assertThat(members)
          .as("seed %d", seed)
          .allSatisfy(
              each -> assertThat(each.received()).containsExactlyInAnyOrderElementsOf(packets));
    }
  }

  @ParameterizedTest
  @FieldSource("PROTOCOLS")
  void aBurstIsNotTakenForAVoid(Protocol protocol) {
    TestMesh mesh = new TestMesh(protocol, 1);
    List<Station> chain = mesh.chain(5);
    chain.get(4).join(GROUP);
    mesh.run(10);
    for (int i = 0; i < 200; i++) {
      chain.get(0).send(GROUP);
    }
    mesh.run(10);
    assertThat(chain.get(4).received()).hasSize(200);
    assertThat(mesh.total(CbfCounter.CBF_DEAD_ENDS)).isZero();
  }

  @Test
  void aClaimHasTheDocumentedBytes() {
    byte[] bytes = HexFormat.of().parseHex("21" + "03" + "0a0b0c0d" + "07" + "1a2b3c4d");
    DestinationEntry claim = new DestinationEntry();
    assertThat(claim.isList(new Reader().wrap(bytes, 0, bytes.length))).isTrue();
    assertThat(claim.zone()).isEqualTo(Zone.TRIANGLE);
    assertThat(claim.aim.position).isEqualTo(Position.of(0x1a2b, 0x3c4d));
    Writer out = new Writer();
    DestinationEntry.write(out, claim.role, claim.repeated, claim.aim, claim.hops);
    assertThat(out.toBytes()).isEqualTo(bytes);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "1403", "100300000001", "1c0300000001", "140000000001", "0f030000000101"})
  void aMalformedClaimIsRefused(String hex) {
    byte[] bytes = HexFormat.of().parseHex(hex);
    assertThat(new DestinationEntry().isList(new Reader().wrap(bytes, 0, bytes.length))).isFalse();
  }

  /** Each node is placed in range of an earlier one, and that link stays. Gives the members. */
  private static List<Station> growFaultyMesh(TestMesh mesh, SplittableRandom random) {
    List<double[]> places = new ArrayList<>(List.of(new double[] {1500, 1500}));
    List<Station> members = new ArrayList<>();
    mesh.set("area.size", 3000).add(1500, 1500);
    for (int i = 1; i < 25; i++) {
      int parent = random.nextInt(i);
      double angle = random.nextDouble(2 * Math.PI);
      double metres = random.nextDouble(240);
      double x = places.get(parent)[0] + metres * Math.cos(angle);
      double y = places.get(parent)[1] + metres * Math.sin(angle);
      places.add(new double[] {x, y});
      int fault = random.nextInt(12);
      Station station = mesh.set("area.size", fault == 0 ? 6000 : 3000).add(x, y);
      if (fault == 1) {
        station.unplace();
      } else if (fault == 2) {
        station.misplace(100, -100);
      }
      for (int other = 0; other < i; other++) {
        if (other != parent && random.nextInt(5) == 0) {
          station.cut(mesh.stations().get(other));
        }
      }
      if (i % 3 == 0) {
        members.add(station.join(GROUP));
      }
    }
    return members;
  }
}
