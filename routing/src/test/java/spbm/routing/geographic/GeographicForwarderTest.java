package spbm.routing.geographic;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestMesh.GROUP;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.geo.Area;
import spbm.routing.geo.Position;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Protocol;
import spbm.routing.node.Router;
import spbm.routing.node.Timers;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

class GeographicForwarderTest {
  private static final Area AREA = new Area(1000, 250, List.of());

  private final Protocol protocol = new Protocol("test", 99, true, List.of(), TestRouter::new);
  private Consumer<Destinations> addressing = list -> {};

  /** Sparse networks are full of voids; those on a lattice also of ties and shared spots. */
  @ParameterizedTest
  @ValueSource(ints = {1, 125})
  void reachesEveryConnectedNodeAndGivesUpOnTheRest(int latticeMetres) {
    long walks = 0;
    for (int seed = 0; seed < 40; seed++) {
      TestMesh mesh = new TestMesh(protocol, seed);
      SplittableRandom random = new SplittableRandom(seed);
      for (int i = 0; i < 35; i++) {
        mesh.add(
            random.nextInt(1000 / latticeMetres) * latticeMetres * 0.99,
            random.nextInt(1000 / latticeMetres) * latticeMetres * 0.99);
      }
      List<Station> others = mesh.stations().subList(1, 35);
      others.forEach(each -> each.join(GROUP));
      // The list is longer than one route, so it is split too.
      addressing =
          list -> others.forEach(to -> list.add().setNode(to.id(), to.node().node().position()));
      mesh.run(1.5);
      mesh.stations().get(0).send(GROUP);
      mesh.run(1);
      Set<Station> connected = connectedTo(mesh.stations().get(0), others);
      assertThat(others)
          .as("seed %d", seed)
          .allMatch(each -> each.received().size() == (connected.contains(each) ? 1 : 0));
      assertThat(mesh.total(ForwardingCounter.DROP_UNREACHABLE) + mesh.total(Counter.DROP_NO_ROUTE))
          .isEqualTo(others.size() - connected.size());
      walks += mesh.total(ForwardingCounter.PERIMETER_WALKS);
    }
    assertThat(walks).isGreaterThan(100);
  }

  /** The edge a-b cuts the line to the point, and both its ends are further off than the entry. */
  @Test
  void aWalkChangesToTheFaceThatHoldsThePoint() {
    TestMesh mesh = new TestMesh(protocol, 1);
    Station entry = mesh.add(500, 400);
    Station side = mesh.add(380, 330);
    Station a = mesh.add(380, 460);
    mesh.add(620, 460);
    Station beyond = mesh.add(300, 650);
    mesh.stations().stream().filter(each -> each != side).forEach(entry::cut);
    addressing = list -> list.add().setPoint(AREA.position(500, 500));
    mesh.run(1.5);
    List<Long> hops = new ArrayList<>();
    mesh.tap(
        sent -> {
          if (sent.data()) {
            hops.add(sent.to());
          }
        });
    entry.send(GROUP);
    mesh.run(1);
    assertThat(hops).startsWith(side.id(), a.id(), beyond.id());
    assertThat(mesh.total(ForwardingCounter.DROP_UNREACHABLE)).isEqualTo(1);
  }

  @Test
  void aRouteHasTheDocumentedBytes() {
    byte[] bytes =
        HexFormat.of().parseHex("02" + "000000007c" + "421a2b3c4d0102" + "80020000000007");
    Destinations list = new Destinations();
    assertThat(list.read(new Reader().wrap(bytes, 0, bytes.length), AREA)).isTrue();
    assertThat(list).hasToString("[square 442, point 1a2b 3c4d, node 02:00:00:00:00:07]");
    assertThat(list.get(1).tag()).isEqualTo(0x102);
    Writer out = new Writer().u8(list.linkFailures);
    for (int i = 0; i < list.size(); i++) {
      list.get(i).write(out);
    }
    assertThat(out.toBytes()).isEqualTo(bytes);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "00", "000000000002", "000000000100", "0020000000040000", "0080ffffffffffff"})
  void aMalformedRouteIsRefused(String hex) {
    byte[] bytes = HexFormat.of().parseHex(hex);
    assertThat(new Destinations().read(new Reader().wrap(bytes, 0, bytes.length), AREA)).isFalse();
  }

  private static Set<Station> connectedTo(Station source, List<Station> others) {
    Set<Station> reached = new HashSet<>();
    ArrayDeque<Station> open = new ArrayDeque<>(List.of(source));
    while (!open.isEmpty()) {
      Station from = open.pop();
      others.stream().filter(each -> each.hears(from) && reached.add(each)).forEach(open::add);
    }
    return reached;
  }

  /** Delivers only where a destination is reached. */
  private final class TestRouter implements Router {
    private final Node node;
    private final GeographicForwarder forwarder;
    private final Destinations list = new Destinations();

    TestRouter(Node node) {
      this.node = node;
      forwarder = new GeographicForwarder(node);
    }

    @Override
    public void start() {
      new Beacons(node, 1, Timers.SECOND, 3 * Timers.SECOND).start();
    }

    @Override
    public void onLocalPacket(DataPacket packet) {
      addressing.accept(list.clear());
      forwarder.forward(list, Position.NONE, packet);
    }

    @Override
    public void onData(Frame frame, DataPacket packet) {
      assertThat(list.read(packet.route(), AREA)).isTrue();
      for (int i = list.size() - 1; i >= 0; i--) {
        if (list.get(i).includes(node.id(), node.position())) {
          node.deliver(packet);
          list.remove(i);
        }
      }
      forwarder.forward(list, frame.position(), packet);
    }

    @Override
    public void onControl(Frame frame) {}

    @Override
    public int tableEntries() {
      return 0;
    }
  }
}
