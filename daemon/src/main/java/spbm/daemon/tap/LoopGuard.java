package spbm.daemon.tap;

import spbm.routing.node.Timers;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.IpPacket;

/**
 * Knows a delivered packet again when the host routes, mirrors or translates it back out.
 *
 * <p>It compares the datagram's length and ends, together with either the source address or, since
 * NAT changes that, IPv4's ID or IPv6's flow label. A program's own datagram differs in both, so
 * two nodes may send the same payload. Each new fingerprint displaces at most one old one.
 */
final class LoopGuard {
  private static final int SLOTS = 1024;
  private static final int UDP_HEADER_BYTES = 8;
  private static final int SAMPLE_BYTES = 16;
  private static final long NONE = 0;
  private static final long SOURCE_NANOS = 2 * Timers.SECOND;

  /** Short, because IDs repeat. The kernel sends a packet back while it is being delivered. */
  private static final long LABEL_NANOS = 100 * Timers.MILLISECOND;

  /** A long gap counts as this much, since it may be a machine that a storm keeps busy. */
  private static final long MOST_GAP_NANOS = 10 * Timers.MILLISECOND;

  private final long[] fingerprints = new long[SLOTS];
  private final long[] seenNanos = new long[SLOTS];
  private long lastNanos;
  private long labelClockNanos;
  private long bySource;
  private long byLabel;

  void onDelivered(long nowNanos, IpPacket packet) {
    advance(nowNanos);
    read(packet);
    remember(labelClockNanos, byLabel);
    remember(nowNanos, bySource);
  }

  boolean wasDelivered(long nowNanos, IpPacket packet) {
    advance(nowNanos);
    read(packet);
    if (byLabel != NONE && knows(labelClockNanos, byLabel, LABEL_NANOS)) {
      remember(labelClockNanos, byLabel);
      return true;
    }
    return knows(nowNanos, bySource, SOURCE_NANOS);
  }

  private void advance(long nowNanos) {
    labelClockNanos += Math.min(nowNanos - lastNanos, MOST_GAP_NANOS);
    lastNanos = nowNanos;
  }

  private void read(IpPacket packet) {
    byte[] bytes = packet.array();
    int ip = packet.offset();
    boolean ipv4 = bytes[ip] >> 4 == 4;
    int udp = ip + (ipv4 ? (bytes[ip] & 0xf) * 4 : 40);
    int start = udp + UDP_HEADER_BYTES;
    int end = ip + packet.length();
    long content = end - start;
    for (int i = 0; i < SAMPLE_BYTES && start + i < end; i++) {
      content = content * 65_599 + (bytes[start + i] << 8 ^ bytes[end - 1 - i]);
    }
    int label = ipv4 ? Bytes.u16(bytes, ip + 4) : Bytes.i32(bytes, ip) & 0xf_ffff;
    bySource = mix(content, ipv4 ? Bytes.u32(bytes, ip + 12) : Bytes.i64(bytes, ip + 16));
    bySource = ipv4 ? bySource : mix(bySource, Bytes.i64(bytes, ip + 8));
    byLabel = label == 0 ? NONE : mix(~content, (long) label << 16 | Bytes.u16(bytes, udp));
  }

  private void remember(long nowNanos, long fingerprint) {
    fingerprints[slot(fingerprint)] = fingerprint;
    seenNanos[slot(fingerprint)] = nowNanos;
  }

  private boolean knows(long nowNanos, long fingerprint, long withinNanos) {
    int slot = slot(fingerprint);
    return fingerprints[slot] == fingerprint && nowNanos - seenNanos[slot] < withinNanos;
  }

  private static int slot(long fingerprint) {
    return (int) (fingerprint >>> 40) & SLOTS - 1;
  }

  private static long mix(long hash, long more) {
    long mixed = (hash * 0x9e37_79b9_7f4a_7c15L ^ more) * 0xbf58_476d_1ce4_e5b9L;
    return mixed ^ mixed >>> 31;
  }
}
