package spbm.daemon.port;

import spbm.routing.wire.Bytes;
import spbm.routing.wire.IpPacket;

/** Cuts an IP packet into the fragments of RFC 791 or RFC 8200, without copying its payload. */
public final class IpFragments {
  private static final int IPV4_MAX_HEADER_BYTES = 60;
  private static final int IPV4_MORE_FRAGMENTS = 0x2000;
  private static final int IPV6_HEADER_BYTES = 40;
  private static final int IPV6_FRAGMENT_HEADER_BYTES = 8;
  private static final int IPV6_FRAGMENT_HEADER = 44;

  /** Takes each piece as a header, which may be empty, and a run of the packet's own bytes. */
  @FunctionalInterface
  public interface Sink {
    void accept(byte[] header, int headerBytes, byte[] body, int offset, int bodyBytes);
  }

  private final Sink sink;
  private final byte[] header = new byte[IPV4_MAX_HEADER_BYTES];

  /** Starts anywhere, so that a restart does not meet half a datagram of the last run. */
  private int lastId = (int) System.nanoTime();

  public IpFragments(Sink sink) {
    this.sink = sink;
  }

  /** A packet that fits goes to the sink whole. */
  public void split(IpPacket packet, int mtu) {
    if (packet.length() <= mtu) {
      sink.accept(header, 0, packet.array(), packet.offset(), packet.length());
    } else if (packet.groupHigh() == 0) {
      splitIpv4(packet.array(), packet.offset(), packet.length(), mtu);
    } else {
      splitIpv6(packet.array(), packet.offset(), packet.length(), mtu);
    }
  }

  private void splitIpv4(byte[] bytes, int offset, int length, int mtu) {
    int headerBytes = (bytes[offset] & 0xf) * 4;
    System.arraycopy(bytes, offset, header, 0, headerBytes);
    if (Bytes.u16(header, 4) == 0) {
      // The kernel would replace an ID of zero, with a different one in each fragment.
      Bytes.put(header, 4, 2, 1 + Math.floorMod(++lastId, 0xffff));
    }
    int total = length - headerBytes;
    int step = stepBytes(mtu - headerBytes);
    for (int at = 0; at < total; at += step) {
      int piece = Math.min(step, total - at);
      Bytes.put(header, 2, 2, headerBytes + piece);
      Bytes.put(header, 6, 2, at / 8 | (at + piece < total ? IPV4_MORE_FRAGMENTS : 0));
      InternetChecksum.fill(header, 0, headerBytes, 10, 0);
      sink.accept(header, headerBytes, bytes, offset + headerBytes + at, piece);
    }
  }

  private void splitIpv6(byte[] bytes, int offset, int length, int mtu) {
    int headerBytes = IPV6_HEADER_BYTES + IPV6_FRAGMENT_HEADER_BYTES;
    System.arraycopy(bytes, offset, header, 0, IPV6_HEADER_BYTES);
    header[40] = header[6];
    header[41] = 0;
    header[6] = IPV6_FRAGMENT_HEADER;
    Bytes.put(header, 44, 4, ++lastId);
    int total = length - IPV6_HEADER_BYTES;
    int step = stepBytes(mtu - headerBytes);
    for (int at = 0; at < total; at += step) {
      int piece = Math.min(step, total - at);
      Bytes.put(header, 4, 2, IPV6_FRAGMENT_HEADER_BYTES + piece);
      Bytes.put(header, 42, 2, at | (at + piece < total ? 1 : 0));
      sink.accept(header, headerBytes, bytes, offset + IPV6_HEADER_BYTES + at, piece);
    }
  }

  private static int stepBytes(int roomBytes) {
    return Math.max(8, roomBytes & ~7);
  }
}
