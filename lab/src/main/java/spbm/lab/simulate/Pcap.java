package spbm.lab.simulate;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.lab.scenario.Layout;
import spbm.lab.sim.Observer;
import spbm.routing.node.Timers;
import spbm.routing.wire.Bytes;

/**
 * Writes every transmission of a router, retries included, as the Ethernet frame that a capture on
 * its radio would show. Time zero is the start of the run.
 */
final class Pcap implements Observer {
  private static final int NANOSECOND_MAGIC = 0xa1b23c4d;
  private static final int SNAP_BYTES = 65_535;
  private static final int LINK_ETHERNET = 1;
  private static final int ETHERNET_BYTES = 14;
  private static final int ETHER_TYPE = 0x88b5;

  private final DataOutputStream out;
  private final byte[] header = new byte[16 + ETHERNET_BYTES];

  Pcap(OutputStream stream) throws IOException {
    out = new DataOutputStream(stream);
    out.writeInt(NANOSECOND_MAGIC);
    out.writeShort(2);
    out.writeShort(4);
    out.writeLong(0);
    out.writeInt(SNAP_BYTES);
    out.writeInt(LINK_ETHERNET);
  }

  @Override
  public void onFrame(long nanos, int node, long to, byte[] bytes, boolean data) {
    Bytes.put(header, 0, 4, nanos / Timers.SECOND);
    Bytes.put(header, 4, 4, nanos % Timers.SECOND);
    Bytes.put(header, 8, 4, ETHERNET_BYTES + bytes.length);
    Bytes.put(header, 12, 4, ETHERNET_BYTES + bytes.length);
    Bytes.put(header, 16, 6, to);
    Bytes.put(header, 22, 6, Layout.id(node));
    Bytes.put(header, 28, 2, ETHER_TYPE);
    try {
      out.write(header);
      out.write(bytes);
    } catch (IOException e) {
      throw new FailureException(
          "cannot write the capture: " + Errors.reason(e) + "; make room, or shorten the run", e);
    }
  }
}
