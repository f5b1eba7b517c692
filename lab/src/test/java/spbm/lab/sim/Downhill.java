package spbm.lab.sim;

import java.util.List;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;
import spbm.routing.node.Node;
import spbm.routing.node.Protocol;
import spbm.routing.node.Router;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.Writer;

/** Fixed unicast routes toward node 0, with no control traffic: the MAC is all that is measured. */
final class Downhill implements Router {
  /** Each node passes packets to the node numbered one lower. */
  static final Protocol CHAIN = protocol(true);

  /** Each node sends straight to node 0. */
  static final Protocol CELL = protocol(false);

  private final Node node;
  private final long nextHop;

  private Downhill(Node node, boolean chain) {
    this.node = node;
    nextHop = chain ? node.id() - 1 : Layout.id(0);
  }

  /** Shrinks the payload by the mesh's headers, which another simulator's frames do not have. */
  static Scenario withFramesOf(int frameBytes, Scenario scenario) {
    int[] length = new int[1];
    Observer meter =
        new Observer() {
          @Override
          public void onFrame(long nanos, int node, long to, byte[] bytes, boolean data) {
            length[0] = bytes.length;
          }
        };
    new Simulation(scenario, 1).observe(meter).runUntil(scenario.trafficStart() + 1);
    return scenario.set(
        "traffic.payload", scenario.get(ScenarioKeys.PAYLOAD) + frameBytes - length[0]);
  }

  private static Protocol protocol(boolean chain) {
    return new Protocol("downhill", 99, false, List.of(), node -> new Downhill(node, chain));
  }

  @Override
  public void start() {}

  @Override
  public void onLocalPacket(DataPacket packet) {
    node.sendData(nextHop, packet, new Writer());
  }

  @Override
  public void onData(Frame frame, DataPacket packet) {
    if (node.id() == Layout.id(0)) {
      node.deliver(packet);
    } else {
      onLocalPacket(packet);
    }
  }

  @Override
  public void onControl(Frame frame) {}

  @Override
  public int tableEntries() {
    return 0;
  }
}
