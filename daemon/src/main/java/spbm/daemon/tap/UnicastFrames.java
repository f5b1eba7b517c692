package spbm.daemon.tap;

import java.util.List;
import spbm.daemon.tap.NeighbourFrames.Said;
import spbm.routing.node.Counter;
import spbm.routing.node.Counters;
import spbm.routing.node.SoftTable;
import spbm.routing.unicast.Subnet;
import spbm.routing.unicast.Unicast;
import spbm.routing.unicast.UnicastHost;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.Writer;

/**
 * Makes the whole mesh look like the radio's own link. The host's ARP and neighbour discovery
 * become the mesh's questions, and their answers name the owner's ID as its MAC address. The mesh's
 * questions become probes, to which the kernel and its containers answer for themselves.
 */
final class UnicastFrames implements UnicastHost {
  private static final int MAX_WAITING = 1024;

  private final Unicast unicast;
  private final Counters counters;
  private final Output output;
  private final NeighbourFrames neighbours = new NeighbourFrames();
  private final SoftTable<Asker> askers;
  private final IpPacket packet = new IpPacket();
  private final Writer header = new Writer();
  private TapDevice.Ends ends;
  private List<Subnet> lans = List.of();
  private boolean servesLans;

  /** Takes a frame as a start and a rest. */
  @FunctionalInterface
  interface Output {
    void write(Writer start, byte[] rest, int offset, int restBytes);
  }

  /** A host that waits for an answer. If two wait for the same one, the first asks again. */
  private static final class Asker extends SoftTable.Entry {
    final Said question;

    Asker(Said question) {
      this.question = question;
    }
  }

  /** The ends are those of the radio's edge. */
  UnicastFrames(Unicast unicast, TapDevice.Ends ends, Counters counters, Output output) {
    this.unicast = unicast;
    this.ends = ends;
    this.counters = counters;
    this.output = output;
    askers = new SoftTable<>(MAX_WAITING, counters);
  }

  void setEnds(TapDevice.Ends changed) {
    ends = changed;
  }

  /** The gateway that serves a LAN has all of its addresses, those of other gateways too. */
  void setLans(List<Subnet> subnets, boolean serving) {
    if (serving != servesLans || !subnets.equals(lans)) {
      unicast.setSubnets(serving ? subnets : List.of());
    }
    lans = subnets;
    servesLans = serving;
  }

  /** Takes a frame that was about to leave the radio, and says whether it was unicast's to take. */
  boolean onFrame(long nowNanos, byte[] frame, int length) {
    Said said = neighbours.read(frame, length);
    if (said != null) {
      onSaid(nowNanos, said);
    } else if ((frame[0] & 1) != 0) {
      return false;
    } else if (packet.wrap(frame, Ethernet.HEADER_BYTES, length - Ethernet.HEADER_BYTES)
        && packet.isUnicast()) {
      TcpSegments.clamp(packet, ends.mtu());
      unicast.send(packet, Bytes.u48(frame, 0));
    } else {
      counters.increment(Counter.DROP_NOT_CARRIED);
    }
    return true;
  }

  @Override
  public void deliver(IpPacket ip, long to) {
    Ethernet.begin(header, inward(to), ends.station(), Ethernet.typeOf(ip));
    output.write(header, ip.array(), ip.offset(), ip.length());
  }

  @Override
  public void probe(GroupAddress address) {
    write(neighbours.probe(ends.station(), address));
  }

  @Override
  public void onResolved(GroupAddress address, long owner) {
    Asker asker = askers.remove(address.key());
    if (asker != null && address.equals(asker.question.wanted())) {
      answer(asker.question, address, owner);
    }
  }

  private void onSaid(long nowNanos, Said said) {
    GroupAddress wanted = said.wanted();
    if (NeighbourFrames.PROBER.equals(wanted)) {
      answer(said, NeighbourFrames.PROBER, ends.station());
      return;
    }
    if (lans.stream().noneMatch(lan -> lan.contains(said.own()))) {
      unicast.onOwned(said.own(), said.mac());
    }
    if (wanted != null && askers.add(wanted.key(), new Asker(said), nowNanos)) {
      unicast.resolve(wanted, !said.own().isHost());
    }
  }

  private void answer(Said question, GroupAddress address, long owner) {
    write(
        neighbours.answer(inward(question.mac()), ends.station(), question.own(), address, owner));
  }

  private long inward(long mac) {
    return mac == ends.host() ? ends.inbound() : mac;
  }

  private void write(Writer frame) {
    output.write(frame, frame.array(), 0, 0);
  }
}
