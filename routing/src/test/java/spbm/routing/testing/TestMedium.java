package spbm.routing.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import spbm.routing.link.Radio;
import spbm.routing.node.LinkType;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.NodeId;

/** A cable, a tunnel or a further channel in a {@link TestMesh}. It loses nothing within range. */
public final class TestMedium {
  private final TestMesh mesh;
  private final LinkType type;
  private final double rangeMetres;
  private final List<Port> ports = new ArrayList<>();
  private int broadcastKbit;
  private int unicastKbit;
  private boolean carrier = true;
  private boolean silent;
  private int dataFrames;

  TestMedium(TestMesh mesh, LinkType type, double rangeMetres) {
    this.mesh = mesh;
    this.type = type;
    this.rangeMetres = rangeMetres;
  }

  public TestMedium rates(int broadcast, int unicast) {
    broadcastKbit = broadcast;
    unicastKbit = unicast;
    return this;
  }

  /** Like a cable that is pulled out or put back: every node on it is told. */
  public void setCarrier(boolean present) {
    carrier = present;
    ports.forEach(Port::tellNode);
  }

  /** Like a tunnel whose path fails: frames vanish, and nobody is told. */
  public void setSilent(boolean losesAll) {
    silent = losesAll;
  }

  public int dataFrames() {
    return dataFrames;
  }

  public Port portOf(Station station) {
    return ports.stream().filter(port -> port.station == station).findFirst().orElseThrow();
  }

  Port attach(Station station, int link) {
    ports.add(new Port(station, link));
    return portOf(station);
  }

  /** One node's interface. */
  public final class Port implements Radio {
    public final int link;
    public final long mac;
    private final Station station;
    private int mtu = 1500;
    private boolean blocked;

    private Port(Station station, int link) {
      this.station = station;
      this.link = link;
      mac = station.id() | (long) link << 32;
    }

    /** It neither sends nor takes longer frames. */
    public void setMtu(int bytes) {
      mtu = bytes;
      tellNode();
    }

    /** While it is blocked, messages wait in the node's queue. */
    public void setBlocked(boolean takesNothing) {
      blocked = takesNothing;
      station.call(() -> station.node().onRadioReady(mesh.nowNanos()));
    }

    @Override
    public int mtu() {
      return mtu;
    }

    @Override
    public boolean hasCarrier() {
      return carrier;
    }

    @Override
    public LinkType type() {
      return type;
    }

    @Override
    public boolean reportsFailures() {
      return type != LinkType.WIRED && station.reportsFailures();
    }

    @Override
    public int broadcastKbit() {
      return broadcastKbit;
    }

    @Override
    public int unicastKbit(long neighbour) {
      return unicastKbit;
    }

    @Override
    public boolean ready() {
      return !blocked;
    }

    @Override
    public void transmit(long to, byte[] frame, int offset, int length, boolean data) {
      byte[] bytes = Arrays.copyOfRange(frame, offset, offset + length);
      dataFrames += data ? 1 : 0;
      mesh.carry(
          new TestMesh.Transmission(station, LinkAddress.of(link, to), bytes, data),
          () -> arrive(to, bytes));
    }

    private void tellNode() {
      station.call(() -> station.node().onInterfaceChanged(mesh.nowNanos(), link));
    }

    private boolean reaches(Port other) {
      return carrier
          && !silent
          && other != this
          && other.station.isAlive()
          && station.isWithin(rangeMetres, other.station);
    }

    private void arrive(long to, byte[] bytes) {
      boolean broadcast = to == NodeId.BROADCAST;
      boolean heard = false;
      for (Port other : ports) {
        if ((broadcast || to == other.mac) && reaches(other)) {
          heard = true;
          if (bytes.length <= other.mtu) {
            other.station.inject(LinkAddress.of(other.link, mac), broadcast, bytes);
          }
        }
      }
      if (!broadcast && !heard && reportsFailures()) {
        long address = LinkAddress.of(link, to);
        station.call(
            () -> station.node().onUnicastFailed(mesh.nowNanos(), address, bytes, 0, bytes.length));
      }
    }
  }
}
