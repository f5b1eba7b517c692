package spbm.daemon.port;

import spbm.daemon.shim.Batch;
import spbm.daemon.shim.Errno;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Shim;
import spbm.routing.node.Counters;
import spbm.routing.wire.IpPacket;

/** A raw socket that hands packets of one IP version to the listeners on the radio. */
final class Delivery {
  private final Shim shim;
  private final Counters counters;
  private final int descriptor;
  private final Batch batch = new Batch(2);
  private final IpFragments fragments = new IpFragments(this::collect);
  private int interfaceIndex;
  private int mtu = 1500;

  Delivery(Shim shim, int ipVersion, Counters counters) {
    this.shim = shim;
    this.counters = counters;
    descriptor = shim.deliveryOpen(ipVersion, NetfilterPort.DELIVERY_MARK, NetfilterPort.TAG);
    // A kernel without IPv6 can still relay it.
    if (descriptor != Errno.ADDRESS_FAMILY_UNSUPPORTED) {
      Errno.check(descriptor, "open a raw IPv" + ipVersion + " socket");
    }
  }

  void attach(InterfaceState radio) {
    interfaceIndex = radio.index();
    mtu = radio.mtu();
  }

  /** A raw socket refuses more than the MTU, even for a packet that never leaves the host. */
  void add(IpPacket packet) {
    fragments.split(packet, mtu);
  }

  void flush() {
    int first = 0;
    while (first < batch.size()) {
      int sent =
          shim.deliver(descriptor, interfaceIndex, batch.address(), first, batch.size() - first);
      if (sent <= 0) {
        counters.increment(PortCounter.DROP_DELIVERY);
      }
      first += Math.max(sent, 1);
    }
    batch.clear();
  }

  void close() {
    shim.close(descriptor);
  }

  private void collect(byte[] header, int headerBytes, byte[] body, int offset, int bodyBytes) {
    if (!batch.hasRoomFor(headerBytes + bodyBytes)) {
      flush();
    }
    batch.add(header, headerBytes, body, offset, bodyBytes);
  }
}
