package spbm.routing.repair;

import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import spbm.routing.neighbours.Overheard;
import spbm.routing.node.GroupBits;
import spbm.routing.node.Node;
import spbm.routing.node.Priority;
import spbm.routing.node.Timers;
import spbm.routing.parameters.Parameters;
import spbm.routing.parameters.SpbmSettings;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.IpPacket;

/**
 * The latest packets that passed this node, and what it has done with each. The bytes lie in one
 * ring, which grows with the traffic up to a limit, so a warm node allocates nothing.
 */
public final class PacketCache {
  static final int MAX_PACKETS = 1024;
  static final int MAX_BYTES = 1 << 20;

  /** A request's window, and half as much again for the packets that are on their way. */
  static final int KEPT_OF_A_FLOW = FlowState.WINDOW * 3 / 2;

  private static final int CHAINS = 128;

  /** However short the repair window, copies of a packet may come for this long. */
  private static final long LEAST_LIFE_NANOS = Timers.SECOND;

  private final Node node;
  private final long windowNanos;

  /**
   * For the low bits of flow plus number: the serial of the newest such packet, which names the one
   * before it. A chain ends at a packet that has been dropped.
   */
  private final long[] chains = new long[CHAINS];

  private final IpPacket ip = new IpPacket();

  /** Packets count up from 1 as they come, and each lies at its serial modulo the length. */
  private Entry[] entries = {new Entry()};

  private long oldest = 1;
  private long next = 1;
  private byte[] ring = new byte[0];
  private int end;

  /** One packet. It is reused, so keep the key and not the entry. */
  public static final class Entry {
    public final Overheard overheard = new Overheard();

    private long older;
    private long key;
    private long origin;
    private int epoch;
    private int groupBit;
    private int hopLimit;
    private int offset;
    private int length;
    private long storedNanos;
    private long usefulNanos;
    private long[] duties = new long[2];
    private int dutyCount;
    private int retries;

    /** Says whether the packet may be tried once more, with whichever next hop. */
    public boolean countRetry() {
      return ++retries <= Parameters.MAX_RETRIES;
    }

    /** Notes something that this node is to do for the packet, and says whether that is new. */
    public boolean takeOn(long duty) {
      if (hasTakenOn(duty)) {
        return false;
      }
      if (dutyCount == duties.length) {
        duties = Arrays.copyOf(duties, 2 * dutyCount);
      }
      duties[dutyCount++] = duty;
      return true;
    }

    public boolean hasTakenOn(long duty) {
      for (int i = 0; i < dutyCount; i++) {
        if (duties[i] == duty) {
          return true;
        }
      }
      return false;
    }

    /** Ends the duties that one packet can heap up: no neighbourhood has so many. */
    public boolean isFull() {
      return dutyCount >= 256;
    }
  }

  public PacketCache(Node node) {
    this.node = node;
    windowNanos = node.settings().nanos(SpbmSettings.REPAIR_WINDOW);
  }

  public @Nullable Entry find(long key) {
    for (long serial = chains[chainOf(key)]; serial >= oldest; serial = at(serial).older) {
      if (at(serial).key == key) {
        return at(serial);
      }
    }
    return null;
  }

  public Entry add(long key, DataPacket packet) {
    IpPacket bytes = packet.ip();
    expire();
    if (node.sendBacklog() == 0) {
      dropOutrunBy(key);
    }
    if (next - oldest == MAX_PACKETS) {
      oldest++;
    } else if (next - oldest == entries.length) {
      growEntries();
    }
    Entry entry = at(next);
    entry.length = bytes.length();
    entry.key = key;
    entry.origin = packet.origin();
    entry.epoch = packet.epoch();
    entry.groupBit = packet.groupBit();
    entry.hopLimit = packet.hopLimit();
    entry.storedNanos = node.nowNanos();
    boolean voice = Priority.ofDscp(bytes.dscp()) == Priority.VOICE;
    entry.usefulNanos = voice ? Math.min(windowNanos, Parameters.VOICE_REPAIR_NANOS) : windowNanos;
    entry.dutyCount = 0;
    entry.retries = 0;
    entry.overheard.clear();
    append(entry, bytes.array(), bytes.offset());
    return entry;
  }

  /** Makes a view of a packet, valid until the next is added. False if it is gone. */
  public boolean read(long key, DataPacket into) {
    Entry entry = find(key);
    if (entry == null || !ip.wrap(ring, entry.offset, entry.length)) {
      return false;
    }
    into.originate(entry.origin, entry.epoch, (int) key, entry.hopLimit, ip);
    return true;
  }

  /** Whether a packet is here, and young enough to be sent to somebody who missed it. */
  public boolean isRepairable(long key) {
    Entry entry = find(key);
    return entry != null && node.nowNanos() - entry.storedNanos < entry.usefulNanos;
  }

  /** The keys of this node's packets for those groups that may have outrun a join, oldest first. */
  public List<Long> latestOwn(GroupBits groups) {
    long since = node.nowNanos() - Parameters.JOIN_REPLAY_NANOS;
    List<Long> keys =
        LongStream.range(oldest, next)
            .mapToObj(this::at)
            .filter(
                each ->
                    each.storedNanos > since
                        && each.origin == node.id()
                        && groups.has(each.groupBit))
            .map(each -> each.key)
            .toList();
    return keys.subList(Math.max(0, keys.size() - Parameters.JOIN_REPLAY_PACKETS), keys.size());
  }

  /** Keeps a packet that was left out on purpose from being repaired. */
  public void withhold(long key) {
    Entry entry = find(key);
    if (entry != null) {
      entry.usefulNanos = 0;
    }
  }

  public int size() {
    expire();
    return (int) (next - oldest);
  }

  /** Dropping what nobody can ask for keeps a fast stream inside the processor's cache. */
  private void dropOutrunBy(long key) {
    while (oldest < next && isOutrun(at(oldest), key)) {
      oldest++;
    }
    if (next - oldest < 2 * KEPT_OF_A_FLOW || find(key - 2 * KEPT_OF_A_FLOW) == null) {
      return;
    }
    // Another flow's packet is in the way, so all that stay go once round the ring.
    for (long last = next; oldest < last; ) {
      Entry entry = at(oldest++);
      if (!isOutrun(entry, key)) {
        entries[indexOf(oldest - 1)] = at(next);
        entries[indexOf(next)] = entry;
        append(entry, ring, entry.offset);
      }
    }
  }

  private static boolean isOutrun(Entry entry, long key) {
    return key - entry.key >= KEPT_OF_A_FLOW && key - entry.key <= Character.MAX_VALUE;
  }

  /** Makes the entry that lies at the next serial the newest, with those bytes. */
  private void append(Entry entry, byte[] bytes, int offset) {
    entry.offset = reserve(entry.length);
    System.arraycopy(bytes, offset, ring, entry.offset, entry.length);
    entry.older = chains[chainOf(entry.key)];
    chains[chainOf(entry.key)] = next++;
  }

  private void expire() {
    long before = node.nowNanos() - Math.max(LEAST_LIFE_NANOS, windowNanos);
    while (oldest < next && at(oldest).storedNanos < before) {
      oldest++;
    }
  }

  /** Finds room after the newest packet, or at the ring's start. */
  private int reserve(int length) {
    while (true) {
      int start = oldest == next ? -1 : at(oldest).offset;
      boolean wrapped = start >= end;
      int at = wrapped || end + length <= ring.length ? end : 0;
      int limit = start >= at ? start : ring.length;
      if (at + length <= limit) {
        end = at + length;
        return at;
      } else if (ring.length < MAX_BYTES) {
        growRing();
      } else {
        oldest++;
      }
    }
  }

  private void growRing() {
    byte[] larger = new byte[Math.max(1024, 2 * ring.length)];
    end = 0;
    for (long serial = oldest; serial < next; serial++) {
      Entry entry = at(serial);
      System.arraycopy(ring, entry.offset, larger, end, entry.length);
      entry.offset = end;
      end += entry.length;
    }
    ring = larger;
  }

  private void growEntries() {
    Entry[] larger = new Entry[2 * entries.length];
    for (long serial = oldest; serial < oldest + larger.length; serial++) {
      larger[(int) serial & larger.length - 1] = serial < next ? at(serial) : new Entry();
    }
    entries = larger;
  }

  private Entry at(long serial) {
    return entries[indexOf(serial)];
  }

  private int indexOf(long serial) {
    return (int) serial & entries.length - 1;
  }

  private static int chainOf(long key) {
    return (int) (key + (key >>> 32)) & CHAINS - 1;
  }
}
