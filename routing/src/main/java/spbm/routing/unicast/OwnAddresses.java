package spbm.routing.unicast;

import static spbm.routing.unicast.UnicastLimits.ADDRESSES_PER_MESSAGE;
import static spbm.routing.unicast.UnicastLimits.JOINED_NANOS;
import static spbm.routing.unicast.UnicastLimits.MAX_OWN;
import static spbm.routing.unicast.UnicastLimits.MISSED_PROBES;
import static spbm.routing.unicast.UnicastLimits.PROBE_NANOS;
import static spbm.routing.unicast.UnicastLimits.RIVALRY_NANOS;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.NodeId;

/**
 * The addresses that this node has joined. It owns those in the subnets that it was given, and
 * whatever its host answers for when probed, as on a real link.
 */
final class OwnAddresses {
  private final Node node;
  private final SoftTable<Joined> joined;
  private final Consumer<GroupAddress> prober;
  private final Runnable onNews;
  private final Timers.Timer check;
  private List<Subnet> subnets = List.of();
  private boolean changed;

  private static final class Joined extends SoftTable.Entry {
    final GroupAddress address;
    long mac;
    int missedProbes;
    boolean asked = true;
    boolean claimDue;
    long claimStandsUntilNanos;

    Joined(GroupAddress address) {
      this.address = address;
    }
  }

  /** {@code onNews} runs when a claim is due, or when the set of addresses has changed. */
  OwnAddresses(Node node, Consumer<GroupAddress> prober, Runnable onNews) {
    this.node = node;
    this.prober = prober;
    this.onNews = onNews;
    joined = new SoftTable<>(MAX_OWN, RIVALRY_NANOS, node.counters());
    check = node.timers().create(this::check);
  }

  void setSubnets(List<Subnet> owned) {
    List<Subnet> before = subnets;
    subnets = List.copyOf(owned);
    noteChange(
        joined.removeIf(each -> holds(before, each.address) && !holds(subnets, each.address)));
  }

  /** Another node asks for an address. The host has the last word, since it may have lost it. */
  void onQuestion(GroupAddress address) {
    Joined entry = find(address.high(), address.low());
    if (entry != null) {
      entry.asked = true;
    }
    probe(address);
  }

  /** Another node claims an address. If it is ours too, everyone should hear of that, once. */
  void onRivalClaim(GroupAddress address) {
    Joined entry = find(address.high(), address.low());
    if (entry == null || node.nowNanos() >= entry.claimStandsUntilNanos) {
      onQuestion(address);
    }
  }

  void probe(GroupAddress address) {
    if (holds(subnets, address)) {
      onOwned(address, node.id());
    } else {
      prober.accept(address);
    }
  }

  void onOwned(GroupAddress address, long mac) {
    Joined entry = find(address.high(), address.low());
    if (entry == null) {
      entry = new Joined(address);
      if (!joined.add(address.key(), entry, node.nowNanos())) {
        return;
      }
      noteChange(true);
      check.setWithin(PROBE_NANOS);
    } else if (entry.asked) {
      entry.refresh(node.nowNanos());
    }
    entry.mac = mac;
    entry.missedProbes = 0;
    if (entry.asked) {
      entry.asked = false;
      entry.claimDue = true;
      onNews.run();
    }
  }

  /** Notes a packet for this node, and gives the MAC address that has its address, or none. */
  long onArrival(IpPacket packet) {
    Joined entry = find(packet.groupHigh(), packet.groupLow());
    if (entry == null) {
      return NodeId.NONE;
    }
    entry.refresh(node.nowNanos());
    return entry.mac;
  }

  /** A host that sends from an address has it, even if it is too busy to answer probes. */
  void onDeparture(IpPacket packet) {
    Joined entry = find(packet.sourceHigh(), packet.sourceLow());
    if (entry != null) {
      entry.missedProbes = 0;
    }
  }

  /** Gives all joined addresses to the consumer, if they have changed since it last got them. */
  void publish(Consumer<List<GroupAddress>> consumer) {
    if (changed) {
      changed = false;
      List<GroupAddress> all = new ArrayList<>();
      for (int i = 0; i < joined.size(); i++) {
        all.add(joined.valueAt(i).address);
      }
      consumer.accept(all);
    }
  }

  boolean hasClaims() {
    for (int i = 0; i < joined.size(); i++) {
      if (joined.valueAt(i).claimDue) {
        return true;
      }
    }
    return false;
  }

  /** The claims for one message. */
  List<GroupAddress> takeClaims() {
    List<GroupAddress> claims = new ArrayList<>();
    for (int i = 0; i < joined.size() && claims.size() < ADDRESSES_PER_MESSAGE; i++) {
      Joined entry = joined.valueAt(i);
      if (entry.claimDue) {
        entry.claimDue = false;
        entry.claimStandsUntilNanos = node.nowNanos() + RIVALRY_NANOS;
        claims.add(entry.address);
      }
    }
    return claims;
  }

  int size() {
    return joined.size();
  }

  private void check() {
    noteChange(
        joined.removeIf(
            each ->
                each.missedProbes == MISSED_PROBES
                    || node.nowNanos() - each.heardNanos() >= JOINED_NANOS));
    for (int i = 0; i < joined.size(); i++) {
      joined.valueAt(i).missedProbes++;
      probe(joined.valueAt(i).address);
    }
    if (joined.size() > 0) {
      check.setIn(PROBE_NANOS);
    }
  }

  private void noteChange(boolean happened) {
    if (happened) {
      changed = true;
      onNews.run();
    }
  }

  private @Nullable Joined find(long high, long low) {
    Joined entry = joined.get(GroupAddress.key(high, low));
    return entry != null && entry.address.high() == high ? entry : null;
  }

  private static boolean holds(List<Subnet> subnets, GroupAddress address) {
    for (Subnet subnet : subnets) {
      if (subnet.contains(address)) {
        return true;
      }
    }
    return false;
  }
}
