package spbm.routing.unicast;

import static spbm.routing.unicast.UnicastLimits.ADDRESSES_PER_MESSAGE;
import static spbm.routing.unicast.UnicastLimits.HELD_BYTES_CLAIMED;
import static spbm.routing.unicast.UnicastLimits.HELD_BYTES_EACH;
import static spbm.routing.unicast.UnicastLimits.HELD_BYTES_UNCLAIMED;
import static spbm.routing.unicast.UnicastLimits.HOLD_NANOS;
import static spbm.routing.unicast.UnicastLimits.MAX_CLAIMED;
import static spbm.routing.unicast.UnicastLimits.MAX_UNCLAIMED;
import static spbm.routing.unicast.UnicastLimits.MAX_WARNINGS;
import static spbm.routing.unicast.UnicastLimits.TRUSTED_NANOS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.unicast.RemoteAddress.Held;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.NodeId;

/**
 * The addresses that were claimed or asked for. Those that nobody has claimed have a table and a
 * share of memory of their own, so that a program which scans a network pushes out no other.
 */
final class RemoteAddresses {
  private final Node node;
  private final UnicastRoutes routes;
  private final SoftTable<RemoteAddress> claimed;
  private final SoftTable<RemoteAddress> unclaimed;
  private final List<RemoteAddress> pending = new ArrayList<>();
  private final IpPacket released = new IpPacket();
  private int heldForClaimed;
  private int heldForUnclaimed;

  RemoteAddresses(Node node, UnicastRoutes routes) {
    this.node = node;
    this.routes = routes;
    claimed = new SoftTable<>(MAX_CLAIMED, HOLD_NANOS, node.counters());
    unclaimed = new SoftTable<>(MAX_UNCLAIMED, HOLD_NANOS, node.counters());
  }

  @Nullable RemoteAddress find(long high, long low) {
    long key = GroupAddress.key(high, low);
    RemoteAddress entry = claimed.get(key);
    entry = entry == null ? unclaimed.get(key) : entry;
    return entry != null && entry.address.high() == high ? entry : null;
  }

  /** None, and counted, if too many addresses are being looked for. */
  @Nullable RemoteAddress findOrAdd(long high, long low) {
    RemoteAddress entry = find(high, low);
    if (entry != null) {
      entry.refresh(node.nowNanos());
      return entry;
    }
    entry = new RemoteAddress(new GroupAddress(high, low));
    return unclaimed.add(GroupAddress.key(high, low), entry, node.nowNanos()) ? entry : null;
  }

  /** None, and counted, if the table is full. */
  @Nullable RemoteAddress onClaim(GroupAddress address, long claimant) {
    RemoteAddress entry = find(address.high(), address.low());
    entry = entry == null ? new RemoteAddress(address) : entry;
    if (!entry.isClaimed()) {
      long key = address.key();
      if (!claimed.add(key, entry, node.nowNanos())) {
        return null;
      }
      unclaimed.remove(key);
      heldForUnclaimed -= entry.heldBytes;
      heldForClaimed += entry.heldBytes;
    }
    entry.onClaim(claimant, node.nowNanos());
    return entry;
  }

  /** Has an address asked for until it is claimed, or until a packet would have given up. */
  void want(RemoteAddress entry) {
    entry.wantedUntilNanos = node.nowNanos() + HOLD_NANOS;
    watch(entry);
  }

  /** Sends a packet if its way is open and none waits before it, and says whether it did. */
  boolean sendOrHold(RemoteAddress entry, IpPacket packet) {
    if (entry.held.isEmpty() && isOpen(entry)) {
      send(entry, packet);
      return true;
    }
    int cost = Held.cost(packet.length());
    int room =
        entry.isClaimed()
            ? HELD_BYTES_CLAIMED - heldForClaimed
            : HELD_BYTES_UNCLAIMED - heldForUnclaimed;
    if (cost > Math.min(room, HELD_BYTES_EACH - entry.heldBytes)) {
      node.count(UnicastCounter.DROP_ADDRESS_BACKLOG);
      want(entry);
    } else {
      int start = packet.offset();
      byte[] copy = Arrays.copyOfRange(packet.array(), start, start + packet.length());
      entry.held.add(new Held(copy, node.nowNanos() + HOLD_NANOS));
      account(entry, cost);
      watch(entry);
    }
    return false;
  }

  /** Sends the packets whose way has opened, and gives up those that have waited too long. */
  void release() {
    for (RemoteAddress entry : pending) {
      boolean open = !entry.held.isEmpty() && isOpen(entry);
      while (!entry.held.isEmpty()
          && (open || entry.held.element().untilNanos() <= node.nowNanos())) {
        byte[] packet = entry.held.remove().packet();
        account(entry, -Held.cost(packet.length));
        if (open && released.wrap(packet, 0, packet.length)) {
          send(entry, released);
        } else {
          node.count(UnicastCounter.DROP_ADDRESS_UNREACHED);
        }
      }
      entry.pending = entry.needsAsking(node.nowNanos());
    }
    pending.removeIf(entry -> !entry.pending);
  }

  boolean hasPending() {
    return !pending.isEmpty();
  }

  /** Whether a question is due for an address that has been claimed, or for one that has not. */
  boolean hasQuestions(boolean forClaimed) {
    for (RemoteAddress entry : pending) {
      if (entry.isClaimed() == forClaimed && isDue(entry)) {
        return true;
      }
    }
    return false;
  }

  /** The questions for one message: those for claimed addresses, then those longest due. */
  List<GroupAddress> takeQuestions() {
    List<RemoteAddress> due =
        pending.stream()
            .filter(this::isDue)
            .sorted(
                Comparator.comparingLong(
                    (RemoteAddress each) -> each.isClaimed() ? -1 : each.nextQuestionNanos))
            .limit(ADDRESSES_PER_MESSAGE)
            .toList();
    due.forEach(entry -> entry.onAsked(node.nowNanos()));
    return due.stream().map(entry -> entry.address).toList();
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (int i = 0; i < claimed.size() && warnings.size() < MAX_WARNINGS; i++) {
      RemoteAddress entry = claimed.valueAt(i);
      if (node.nowNanos() < entry.rivalUntilNanos) {
        warnings.add(
            "nodes "
                + NodeId.format(Math.min(entry.owner, entry.rival))
                + " and "
                + NodeId.format(Math.max(entry.owner, entry.rival))
                + " both have the address "
                + entry.address
                + "; give one of them another");
      }
    }
    return warnings;
  }

  int size() {
    return claimed.size() + unclaimed.size();
  }

  private boolean isDue(RemoteAddress entry) {
    return node.nowNanos() >= entry.nextQuestionNanos;
  }

  /** A member alone proves little, since any group may share the address's bit. */
  private boolean isOpen(RemoteAddress entry) {
    return node.nowNanos() < entry.joinedUntilNanos && routes.hasMembers(entry.address.bit());
  }

  private void send(RemoteAddress entry, IpPacket packet) {
    entry.joinedUntilNanos = node.nowNanos() + TRUSTED_NANOS;
    routes.originate(packet);
  }

  private void watch(RemoteAddress entry) {
    if (!entry.pending) {
      entry.pending = true;
      pending.add(entry);
    }
  }

  private void account(RemoteAddress entry, int bytes) {
    entry.heldBytes += bytes;
    if (entry.isClaimed()) {
      heldForClaimed += bytes;
    } else {
      heldForUnclaimed += bytes;
    }
  }
}
