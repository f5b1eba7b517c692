package spbm.daemon.tap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.daemon.port.InternetChecksum;
import spbm.routing.node.Counters;
import spbm.routing.node.Timers;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.Writer;

/**
 * Finds the multicast UDP datagram in an Ethernet frame, and joins IP fragments, since the mesh
 * carries whole datagrams. Past its limit the oldest unfinished datagram is given up.
 */
final class IpReassembly {
  static final int MAX_DATAGRAMS = 16;
  static final long LIFETIME_NANOS = 3 * Timers.SECOND;

  private static final int IP = Ethernet.HEADER_BYTES;
  private static final int UDP = 17;
  private static final int IPV6_FRAGMENT = 44;
  private static final int IPV6_HEADER_BYTES = 40;
  private static final int MAX_HEADER_BYTES = 60;
  private static final int MAX_LENGTH = 65_535;

  private final Counters counters;
  private final List<Datagram> datagrams = new ArrayList<>();
  private final IpPacket packet = new IpPacket();
  private final Writer key = new Writer();

  /** The payload starts at {@link #MAX_HEADER_BYTES}, and the header is put just before it. */
  private static final class Datagram {
    final byte[] bytes = new byte[MAX_HEADER_BYTES + MAX_LENGTH];
    final BitSet filled = new BitSet();
    final Writer key = new Writer();
    long startedNanos;
    int headerBytes;
    int payloadBytes;
  }

  IpReassembly(Counters counters) {
    this.counters = counters;
  }

  /** The whole datagram, valid until the next call; null if the frame holds or completes none. */
  @Nullable IpPacket take(long nowNanos, byte[] frame, int length) {
    if (length < IP + 20) {
      return null;
    } else if (Ethernet.type(frame) == Ethernet.IPV4) {
      return takeIpv4(nowNanos, frame, length - IP);
    }
    return Ethernet.type(frame) == Ethernet.IPV6 ? takeIpv6(nowNanos, frame, length - IP) : null;
  }

  private @Nullable IpPacket takeIpv4(long nowNanos, byte[] frame, int available) {
    int headerBytes = (frame[IP] & 0xf) * 4;
    int length = Bytes.u16(frame, IP + 2);
    int place = Bytes.u16(frame, IP + 6) & 0x3fff;
    if (length > available || headerBytes < 20 || headerBytes > length || frame[IP + 9] != UDP) {
      return null;
    } else if (place == 0) {
      return view(frame, IP, length);
    }
    key.clear().bytes(frame, IP + 12, 8).bytes(frame, IP + 4, 2);
    Datagram datagram = find(nowNanos);
    if (!add(
        datagram,
        frame,
        headerBytes,
        IP + headerBytes,
        length - headerBytes,
        (place & 0x1fff) * 8,
        place < 0x2000)) {
      return null;
    }
    int start = MAX_HEADER_BYTES - datagram.headerBytes;
    Bytes.put(datagram.bytes, start + 2, 2, datagram.headerBytes + datagram.payloadBytes);
    Bytes.put(datagram.bytes, start + 6, 2, 0);
    InternetChecksum.fill(datagram.bytes, start, datagram.headerBytes, 10, 0);
    return view(datagram.bytes, start, datagram.headerBytes + datagram.payloadBytes);
  }

  private @Nullable IpPacket takeIpv6(long nowNanos, byte[] frame, int available) {
    int payload = IP + IPV6_HEADER_BYTES;
    int length = Bytes.u16(frame, IP + 4);
    if (IPV6_HEADER_BYTES + length > available) {
      return null;
    } else if (frame[IP + 6] != IPV6_FRAGMENT) {
      return view(frame, IP, IPV6_HEADER_BYTES + length);
    } else if (length < 8 || frame[payload] != UDP) {
      return null;
    }
    int place = Bytes.u16(frame, payload + 2);
    key.clear().bytes(frame, IP + 8, 32).bytes(frame, payload + 4, 4);
    Datagram datagram = find(nowNanos);
    if (!add(
        datagram,
        frame,
        IPV6_HEADER_BYTES,
        payload + 8,
        length - 8,
        place & ~7,
        (place & 1) == 0)) {
      return null;
    }
    int start = MAX_HEADER_BYTES - IPV6_HEADER_BYTES;
    Bytes.put(datagram.bytes, start + 4, 2, datagram.payloadBytes);
    datagram.bytes[start + 6] = UDP;
    return view(datagram.bytes, start, IPV6_HEADER_BYTES + datagram.payloadBytes);
  }

  /** Whether the fragment completes its datagram, whose slot is then free again. */
  private boolean add(
      Datagram datagram,
      byte[] frame,
      int headerBytes,
      int from,
      int count,
      int offset,
      boolean last) {
    int overlap = datagram.filled.nextSetBit(offset);
    if (offset + count > MAX_LENGTH || (overlap >= 0 && overlap < offset + count)) {
      giveUp(datagram);
      return false;
    }
    System.arraycopy(frame, from, datagram.bytes, MAX_HEADER_BYTES + offset, count);
    datagram.filled.set(offset, offset + count);
    if (offset == 0 && count > 0) {
      datagram.headerBytes = headerBytes;
      System.arraycopy(frame, IP, datagram.bytes, MAX_HEADER_BYTES - headerBytes, headerBytes);
    }
    if (last) {
      datagram.payloadBytes = offset + count;
    }
    if (datagram.payloadBytes == 0 || datagram.filled.nextClearBit(0) < datagram.payloadBytes) {
      return false;
    }
    datagram.key.clear();
    return true;
  }

  /** The datagram that {@link #key} names, begun anew if need be. */
  private Datagram find(long nowNanos) {
    Datagram spare = null;
    for (int i = 0; i < datagrams.size(); i++) {
      Datagram each = datagrams.get(i);
      if (nowNanos - each.startedNanos > LIFETIME_NANOS) {
        giveUp(each);
      }
      if (Arrays.equals(each.key.array(), 0, each.key.length(), key.array(), 0, key.length())) {
        return each;
      } else if (spare == null
          || isFree(each)
          || (!isFree(spare) && each.startedNanos < spare.startedNanos)) {
        spare = each;
      }
    }
    if (spare == null || (!isFree(spare) && datagrams.size() < MAX_DATAGRAMS)) {
      spare = new Datagram();
      datagrams.add(spare);
    }
    giveUp(spare);
    spare.key.bytes(key);
    spare.filled.clear();
    spare.payloadBytes = 0;
    spare.startedNanos = nowNanos;
    return spare;
  }

  private void giveUp(Datagram datagram) {
    if (!isFree(datagram)) {
      counters.increment(TapCounter.DROP_TAP_FRAGMENTS);
      datagram.key.clear();
    }
  }

  private static boolean isFree(Datagram datagram) {
    return datagram.key.length() == 0;
  }

  private @Nullable IpPacket view(byte[] bytes, int offset, int length) {
    return packet.wrap(bytes, offset, length) ? packet : null;
  }
}
