package spbm.routing.link;

import spbm.routing.node.Counters;
import spbm.routing.node.Neighbours;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.wire.Envelope;
import spbm.routing.wire.NodeId;

/** What the Router has learned that one interface's neighbours can take, each and all together. */
public final class Receivers {
  private final SoftTable<Receiver> neighbours;
  private final Receiver everyone = new Receiver();
  private final Timers timers;

  private static final class Receiver extends SoftTable.Entry {
    int mtu = Envelope.MAX_FRAME_BYTES;
    boolean readsBundles;
  }

  Receivers(Timers timers, Counters counters) {
    this.timers = timers;
    neighbours = new SoftTable<>(Neighbours.LIMIT, counters);
  }

  public void setMtu(long mac, int mtu) {
    told(mac).mtu = Math.min(Envelope.MAX_FRAME_BYTES, mtu);
  }

  public void setReadsBundles(long mac, boolean reads) {
    told(mac).readsBundles = reads;
  }

  int mtu(long mac) {
    Receiver receiver = mac == NodeId.BROADCAST ? everyone : neighbours.get(mac);
    return receiver == null ? Envelope.MAX_FRAME_BYTES : receiver.mtu;
  }

  boolean readsBundles(long mac) {
    Receiver receiver = mac == NodeId.BROADCAST ? everyone : neighbours.get(mac);
    return receiver != null && receiver.readsBundles;
  }

  private Receiver told(long mac) {
    Receiver receiver = mac == NodeId.BROADCAST ? everyone : neighbours.get(mac);
    if (receiver == null) {
      receiver = new Receiver();
      neighbours.add(mac, receiver, timers.nowNanos());
    } else {
      receiver.refresh(timers.nowNanos());
    }
    return receiver;
  }
}
