package spbm.routing.unicast;

import static spbm.routing.unicast.UnicastLimits.MAX_CLAIMED;
import static spbm.routing.unicast.UnicastLimits.MESSAGE_BURST;
import static spbm.routing.unicast.UnicastLimits.MESSAGE_NANOS;
import static spbm.routing.unicast.UnicastLimits.POLL_NANOS;
import static spbm.routing.unicast.UnicastLimits.SEARCH_NANOS;
import static spbm.routing.unicast.UnicastLimits.SILENT_NANOS;

import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.NodeMessages;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.node.TokenBucket;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.UdpPackets;
import spbm.routing.wire.Writer;

/**
 * Carries unicast over a Router that knows only groups. A sender asks every node for an address;
 * the owner joins it as a group and claims it; the packets that waited then travel as data. When
 * they end the owner leaves, so an address that nobody uses costs no airtime.
 *
 * <p>A packet that the host routes through another node travels whole inside a message {@code "VIA
 * "} for that node's address.
 */
public final class Unicast {
  private static final String VIA = "VIA ";
  private static final long VIA_NUMBER = NodeMessages.number(VIA);

  private final Node node;
  private final NodeMessages messages;
  private final UnicastRoutes routes;
  private final OwnAddresses own;
  private final RemoteAddresses remote;
  private final SoftTable<NextHop> nextHops;
  private final TokenBucket messageTokens;
  private final TokenBucket searchTokens;
  private final TokenBucket spotChecks;
  private final Timers.Timer work;
  private final Writer wrapping = new Writer();
  private final IpPacket wrapped = new IpPacket();
  private final IpPacket unwrapped = new IpPacket();
  private UnicastHost host;

  /** The address for which the host was last given a node's ID. */
  private static final class NextHop extends SoftTable.Entry {
    final GroupAddress address;

    NextHop(GroupAddress address) {
      this.address = address;
    }
  }

  public Unicast(Node node, NodeMessages messages, UnicastRoutes routes, UnicastHost host) {
    this.node = node;
    this.messages = messages;
    this.routes = routes;
    this.host = host;
    work = node.timers().create(this::work);
    own = new OwnAddresses(node, address -> this.host.probe(address), () -> work.setWithin(0));
    remote = new RemoteAddresses(node, routes);
    nextHops = new SoftTable<>(MAX_CLAIMED, node.counters());
    messageTokens = new TokenBucket(node.timers(), MESSAGE_BURST, MESSAGE_NANOS);
    searchTokens = new TokenBucket(node.timers(), MESSAGE_BURST, SEARCH_NANOS);
    spotChecks = new TokenBucket(node.timers(), MESSAGE_BURST, MESSAGE_NANOS);
    node.counters().register(UnicastCounter.values());
    messages.register(AddressMessage.TAG, this::onAddresses);
    messages.register(VIA, this::onRouted);
  }

  public void setHost(UnicastHost host) {
    this.host = host;
  }

  /** The addresses that this node owns with no probe, such as those of a LAN behind it. */
  public void setSubnets(List<Subnet> subnets) {
    own.setSubnets(subnets);
  }

  /** The host has shown that it has an address, at that MAC address. */
  public void onOwned(GroupAddress address, long mac) {
    if (address.isHost()) {
      own.onOwned(address, mac);
    }
  }

  /**
   * The host asks who has an address. {@link UnicastHost#onResolved} follows, perhaps at once, if
   * another node has.
   *
   * @param afresh whether only a new answer will do, as when the host means to take the address
   */
  public void resolve(GroupAddress address, boolean afresh) {
    RemoteAddress entry = address.isHost() ? remote.findOrAdd(address.high(), address.low()) : null;
    if (entry == null) {
      return;
    } else if (!afresh && node.nowNanos() < entry.aliveUntilNanos && entry.owner != node.id()) {
      answer(entry);
    } else {
      entry.resolving = true;
      remote.want(entry);
      work.setWithin(POLL_NANOS);
    }
  }

  /**
   * Takes a unicast packet from the host.
   *
   * @param nextHop the node to which the host addressed it, or {@link NodeId#NONE}
   */
  public void send(IpPacket packet, long nextHop) {
    node.count(Counter.PACKETS_SENT);
    own.onDeparture(packet);
    IpPacket outer = wrapIfRouted(packet, nextHop);
    RemoteAddress entry =
        outer == null ? null : remote.findOrAdd(outer.groupHigh(), outer.groupLow());
    if (outer == null || entry == null) {
      return;
    }
    boolean idle = !entry.pending;
    boolean sent = remote.sendOrHold(entry, outer);
    if (sent && node.nowNanos() >= entry.aliveUntilNanos) {
      remote.want(entry);
    }
    if (idle && entry.pending) {
      work.setWithin(0);
      if (!sent && node.nowNanos() >= entry.joinedUntilNanos) {
        // A new flow is likely to be answered, and a claim on its question saves the answer's.
        own.probe(new GroupAddress(packet.sourceHigh(), packet.sourceLow()));
      }
    }
  }

  /**
   * Sees each unicast packet that comes from the air. After a restart, packets still come for
   * addresses that the node no longer knows to be its own, so it checks a few with its host.
   */
  public void inspect(IpPacket packet) {
    if (!node.groups().contains(packet) && spotChecks.take()) {
      own.probe(new GroupAddress(packet.groupHigh(), packet.groupLow()));
    }
  }

  /** A packet has come for one of the addresses that the node has joined. */
  public void deliver(DataPacket packet) {
    deliver(packet, packet.ip());
  }

  /** One line for each address that two nodes have claimed lately. */
  public List<String> warnings() {
    return remote.warnings();
  }

  public int tableEntries() {
    return own.size() + remote.size() + nextHops.size();
  }

  private @Nullable IpPacket wrapIfRouted(IpPacket packet, long nextHop) {
    RemoteAddress direct = remote.find(packet.groupHigh(), packet.groupLow());
    NextHop router = nextHops.get(nextHop);
    if (router == null
        || (direct != null
            && (direct.owner == nextHop || node.nowNanos() < direct.joinedUntilNanos))) {
      return packet;
    }
    int payloadBytes = NodeMessages.TAG_BYTES + packet.length();
    UdpPackets.beginBetweenNodes(wrapping, router.address, packet.dscp(), payloadBytes);
    wrapping.u32(VIA_NUMBER).bytes(packet.array(), packet.offset(), packet.length());
    if (!wrapped.wrap(wrapping.array(), 0, wrapping.length())) {
      node.count(Counter.DROP_NOT_CARRIED);
      return null;
    }
    return wrapped;
  }

  private void onRouted(DataPacket packet, Reader fields) {
    if (packet.ip().isUnicast()
        && unwrapped.wrap(fields.array(), fields.offset(), fields.remaining())
        && unwrapped.isUnicast()) {
      node.count(Counter.PACKETS_DELIVERED);
      deliver(packet, unwrapped);
    } else {
      node.count(Counter.DROP_MALFORMED);
    }
  }

  private void deliver(DataPacket packet, IpPacket ip) {
    long mac = own.onArrival(packet.ip());
    if (mac == NodeId.NONE) {
      node.count(Counter.DROP_NOT_CARRIED);
      return;
    }
    RemoteAddress source = remote.find(ip.sourceHigh(), ip.sourceLow());
    // An address that two nodes have goes on being asked for, which keeps its warning up.
    if (source != null
        && source.owner == packet.origin()
        && node.nowNanos() >= source.rivalUntilNanos) {
      source.aliveUntilNanos = node.nowNanos() + SILENT_NANOS;
    }
    host.deliver(ip, mac);
  }

  private void onAddresses(DataPacket packet, Reader fields) {
    AddressMessage message = AddressMessage.read(fields);
    if (message == null) {
      node.count(Counter.DROP_MALFORMED);
      return;
    }
    for (GroupAddress address : message.claims()) {
      RemoteAddress entry = remote.onClaim(address, packet.origin());
      if (entry != null && entry.resolving) {
        answer(entry);
      }
      own.onRivalClaim(address);
    }
    message.questions().forEach(own::onQuestion);
    if (remote.hasPending()) {
      work.setWithin(0);
    }
  }

  private void answer(RemoteAddress entry) {
    entry.resolving = false;
    nextHops.add(entry.owner, new NextHop(entry.address), node.nowNanos());
    host.onResolved(entry.address, entry.owner);
  }

  /** All that touches the Router happens here, since news of addresses comes from inside it. */
  private void work() {
    own.publish(routes::setAddresses);
    remote.release();
    if (messageTokens.waitNanos() == 0
        && (own.hasClaims()
            || remote.hasQuestions(true)
            || (remote.hasQuestions(false) && searchTokens.take()))) {
      messageTokens.take();
      tellEveryone(new AddressMessage(own.takeClaims(), remote.takeQuestions()));
    }
    if (remote.hasPending() || own.hasClaims()) {
      work.setIn(POLL_NANOS);
    }
  }

  private void tellEveryone(AddressMessage message) {
    message.claims().forEach(address -> remote.onClaim(address, node.id()));
    node.count(UnicastCounter.ADDRESS_MESSAGES_SENT);
    node.counters().add(UnicastCounter.ADDRESSES_CLAIMED, message.claims().size());
    node.counters().add(UnicastCounter.ADDRESSES_ASKED, message.questions().size());
    messages.send(GroupAddress.EVERYONE, AddressMessage.TAG, message.write());
  }
}
