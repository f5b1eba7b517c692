package spbm.routing.stack;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import spbm.routing.flows.FlowTable;
import spbm.routing.flows.RateLimits;
import spbm.routing.geo.Position;
import spbm.routing.link.Link;
import spbm.routing.link.Radio;
import spbm.routing.node.Counter;
import spbm.routing.node.MemberEntry;
import spbm.routing.node.MeshSettings;
import spbm.routing.node.NeighbourLink;
import spbm.routing.node.Node;
import spbm.routing.node.NodeMessages;
import spbm.routing.node.Protocol;
import spbm.routing.node.Router;
import spbm.routing.sealing.Aead;
import spbm.routing.sealing.MeshKey;
import spbm.routing.settings.Settings;
import spbm.routing.survey.Surveys;
import spbm.routing.unicast.Unicast;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.NodeId;

/**
 * One whole node without its I/O: a Router on its links. The daemon and the simulator both run
 * this.
 *
 * <p>Call {@link #start} first, and then the other methods in any order, on one thread, with a
 * monotonic time that is not negative. After any call, {@link #nextWakeNanos} may have changed:
 * call {@link #advance} when that time comes. Bytes are read only during the call that passes them.
 */
public final class MeshNode {
  private final Protocol protocol;
  private final NodeState state;
  private final Router router;
  private final RateLimits limits;
  private final Memberships memberships;
  private final Surveys surveys;
  private final Reception reception;
  private final int hopLimit;
  private final DataPacket packet = new DataPacket();
  private final IpPacket localPacket = new IpPacket();
  private int nextSequence;

  /** Runs the protocol that the settings name. They must know {@link Protocols#settings()}. */
  public MeshNode(long id, Settings settings, RandomGenerator random, Radio radio, Host host) {
    this(id, settings, Protocols.named(settings.get(Protocols.PROTOCOL)), random, radio, host);
  }

  public MeshNode(
      long id,
      Settings settings,
      Protocol protocol,
      RandomGenerator random,
      Radio radio,
      Host host) {
    this(id, settings, protocol, random, List.of(radio), host);
  }

  /** A node with several interfaces. Each has the ID as its address until {@link #setLinkMac}. */
  public MeshNode(
      long id,
      Settings settings,
      Protocol protocol,
      RandomGenerator random,
      List<? extends Radio> radios,
      Host host) {
    Protocols.check(protocol, settings);
    this.protocol = protocol;
    state = new NodeState(id, settings, protocol, random, radios, host, Inbound::new);
    limits = new RateLimits(state);
    hopLimit = settings.get(MeshSettings.HOP_LIMIT);
    nextSequence = random.nextInt();
    router = protocol.factory().apply(state);
    state.tracer.findNeighboursIn(router::links);
    state.messages.sendThrough(this::originate);
    memberships = new Memberships(state, router, this::originate);
    if (settings.get(MeshSettings.UNICAST_CARRY)) {
      state.unicast = new Unicast(state, state.messages, memberships, (ip, to) -> host.deliver(ip));
    }
    surveys =
        new Surveys(state, state.messages, state.flows, router::links, memberships::setReplyGroups);
    reception = new Reception(state, protocol.id(), router, surveys);
  }

  public void start(long nowNanos) {
    state.timers().setNow(nowNanos);
    state.twins.start();
    router.start();
  }

  /**
   * Seals every frame with the first of one or two keys, and accepts frames with either. Call it
   * before {@link #start}, so that no frame leaves open, and again to change keys. Nonces come from
   * the first call's {@code entropy}, which on real air must be a secure generator.
   */
  public void setKeys(long nowNanos, List<MeshKey> keys, RandomGenerator entropy, Aead cipher) {
    state.timers().setNow(nowNanos);
    for (Link link : state.links) {
      link.setKeys(keys, entropy, cipher);
    }
  }

  /** Sets the address of an interface other than the first, also before {@link #start}. */
  public void setLinkMac(int link, long mac) {
    state.links[link].setMac(mac);
  }

  /** An interface has gained or lost its carrier, or has another MTU or MAC address. */
  public void onInterfaceChanged(long nowNanos, int link) {
    state.timers().setNow(nowNanos);
    router.onInterfaceChanged(link);
    state.links[link].onRadioReady();
  }

  /** Whether the node has a key. Without one the mesh is open. */
  public boolean isSealed() {
    return state.links[0].isSealed();
  }

  /** How many messages wait for the radio. */
  public int waitingMessages() {
    return state.sendBacklog();
  }

  /** Fires the timers that are due. */
  public void advance(long nowNanos) {
    state.timers().setNow(nowNanos);
    state.timers().fireDue();
  }

  /** When to call {@link #advance}; {@link Timers#NEVER} if nothing waits. */
  public long nextWakeNanos() {
    return state.timers().nextDeadlineNanos();
  }

  /**
   * A frame came from a {@link LinkAddress}, for this node or for all. The bytes start after the
   * Ethernet header.
   */
  public void onRadioFrame(
      long nowNanos, long from, boolean broadcast, byte[] bytes, int offset, int length) {
    state.timers().setNow(nowNanos);
    reception.onFrame(from, broadcast, bytes, offset, length);
  }

  /** A radio takes frames again. */
  public void onRadioReady(long nowNanos) {
    state.timers().setNow(nowNanos);
    for (Link link : state.links) {
      link.onRadioReady();
    }
  }

  /** A radio gave up on a frame for a {@link LinkAddress}, and hands it back as it was sent. */
  public void onUnicastFailed(long nowNanos, long to, byte[] bytes, int offset, int length) {
    state.timers().setNow(nowNanos);
    state.count(Counter.UNICASTS_FAILED);
    state.linkTo(to).onUnicastFailed(LinkAddress.mac(to), bytes, offset, length);
  }

  /** A local program sent an IP packet. False, and counted, if the mesh does not carry it. */
  public boolean onLocalPacket(long nowNanos, byte[] bytes, int offset, int length) {
    state.timers().setNow(nowNanos);
    boolean wellFormed = localPacket.wrap(bytes, offset, length);
    if (wellFormed && localPacket.isUnicast() && state.unicast != null) {
      state.unicast.send(localPacket, NodeId.NONE);
      return true;
    } else if (!wellFormed || !state.carried.includes(localPacket)) {
      state.count(Counter.DROP_NOT_CARRIED);
      return false;
    }
    if (limits.admit(localPacket)) {
      state.count(Counter.PACKETS_SENT);
      originate(localPacket);
    }
    return true;
  }

  /** What this node says to others, and hears from them, beyond its neighbours. */
  public NodeMessages messages() {
    return state.messages;
  }

  /** None unless {@code unicast.carry} is set. Its clock is that of the node's last call. */
  public @Nullable Unicast unicast() {
    return state.unicast;
  }

  /** Sends a probe to a group as if it were data. Each member that it reaches answers. */
  public void trace(long nowNanos, GroupAddress group, Consumer<TraceAnswer> listener) {
    state.timers().setNow(nowNanos);
    byte[] probe = state.tracer.newProbe(group, listener);
    onLocalPacket(nowNanos, probe, 0, probe.length);
  }

  /** A position from {@link Position#of}, or {@link Position#NONE}. */
  public void setPosition(long nowNanos, long position) {
    state.timers().setNow(nowNanos);
    if (position != state.position) {
      state.position = position;
      router.onPositionChanged();
    }
  }

  /** All the groups that local programs want. Those that the mesh does not carry are left out. */
  public void setGroups(long nowNanos, Collection<GroupAddress> groups) {
    state.timers().setNow(nowNanos);
    memberships.setGroups(groups);
  }

  /** Shows each data message to an observer before the Router gets it, for statistics. */
  public void observeData(BiConsumer<Frame, DataPacket> observer) {
    reception.dataObserver = observer;
  }

  /** The ID, position, area, groups, neighbours, counters and timers. */
  public Node node() {
    return state;
  }

  public Protocol protocol() {
    return protocol;
  }

  public List<MemberEntry> memberTable() {
    return router.memberTable();
  }

  public List<NeighbourLink> links() {
    return router.links();
  }

  public Surveys surveys() {
    return surveys;
  }

  public FlowTable flows() {
    return state.flows;
  }

  /** What the user should put right, one line each. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(reception.mismatches.warnings(state.nowNanos()));
    warnings.addAll(state.twins.warnings());
    for (Link link : state.links) {
      warnings.addAll(link.warnings());
    }
    if (state.unicast != null) {
      warnings.addAll(state.unicast.warnings());
    }
    return warnings;
  }

  /** How many entries all tables hold. */
  public int tableEntries() {
    int addresses = state.unicast == null ? 0 : state.unicast.tableEntries();
    return state.tableEntries() + router.tableEntries() + addresses + surveys.size();
  }

  private void originate(IpPacket ip) {
    packet.originate(state.id(), state.epoch(), nextSequence++, hopLimit, ip);
    state.flows.onOriginated(packet);
    router.onLocalPacket(packet);
  }

  /** Takes one interface's bodies, and puts the interface's index above their MAC addresses. */
  private final class Inbound implements Link.Listener {
    private final int link;

    Inbound(int link) {
      this.link = link;
    }

    @Override
    public void onBody(long from, boolean broadcast, byte[] bytes, int offset, int length) {
      reception.onBody(LinkAddress.of(link, from), broadcast, bytes, offset, length);
    }

    @Override
    public void onUnicastFailed(long to, byte[] bytes, int offset, int length) {
      reception.onUnicastFailed(LinkAddress.of(link, to), bytes, offset, length);
    }
  }
}
