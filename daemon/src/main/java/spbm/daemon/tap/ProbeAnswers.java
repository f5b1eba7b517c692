package spbm.daemon.tap;

import spbm.control.client.PathProbe;
import spbm.daemon.port.InternetChecksum;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.IpPacket;

/** The daemon's side of a {@link PathProbe}. */
final class ProbeAnswers {
  private static final int UDP = 17;
  private static final int UDP_BYTES = 8 + PathProbe.BYTES;

  private ProbeAnswers() {}

  /** Whether the packet is a probe, or the answer to one. */
  static boolean isProbe(IpPacket packet) {
    if (packet.length() != headerBytes(packet) + UDP_BYTES) {
      return false;
    }
    for (int i = 0; i < PathProbe.START.length(); i++) {
      if (packet.array()[payloadAt(packet) + i] != PathProbe.START.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  static boolean isQuestion(IpPacket probe) {
    return probe.array()[payloadAt(probe) + PathProbe.START.length()] == PathProbe.QUESTION;
  }

  /**
   * Turns a question into its answer, in place. That comes from the address next to the asker's.
   */
  static void answer(IpPacket probe) {
    byte[] bytes = probe.array();
    int ip = probe.offset();
    boolean ipv4 = isIpv4(probe);
    int sourceAt = ip + (ipv4 ? 12 : 8);
    int addressBytes = ipv4 ? 4 : 16;
    int last = Bytes.u8(bytes, sourceAt + addressBytes - 1);
    bytes[sourceAt + addressBytes - 1] = (byte) (last < 2 ? last + 1 : last - 1);
    bytes[payloadAt(probe) + PathProbe.START.length()] = PathProbe.ANSWER;
    if (ipv4) {
      InternetChecksum.fill(bytes, ip, headerBytes(probe), 10, 0);
    }
    int pseudoHeaderSum = InternetChecksum.sum(bytes, sourceAt, 2 * addressBytes) + UDP + UDP_BYTES;
    int udp = ip + headerBytes(probe);
    InternetChecksum.fill(bytes, udp, UDP_BYTES, 6, pseudoHeaderSum);
    if (Bytes.u16(bytes, udp + 6) == 0) {
      Bytes.put(bytes, udp + 6, 2, 0xffff);
    }
  }

  private static boolean isIpv4(IpPacket packet) {
    return packet.array()[packet.offset()] >> 4 == 4;
  }

  private static int headerBytes(IpPacket packet) {
    return isIpv4(packet) ? (packet.array()[packet.offset()] & 0xf) * 4 : 40;
  }

  private static int payloadAt(IpPacket probe) {
    return probe.offset() + probe.length() - PathProbe.BYTES;
  }
}
