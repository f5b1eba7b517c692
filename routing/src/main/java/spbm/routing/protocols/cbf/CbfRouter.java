package spbm.routing.protocols.cbf;

import java.util.ArrayList;
import java.util.List;
import spbm.routing.geo.Position;
import spbm.routing.membership.Member;
import spbm.routing.membership.Membership;
import spbm.routing.membership.Targets;
import spbm.routing.neighbours.Adjacencies;
import spbm.routing.node.Counter;
import spbm.routing.node.MemberEntry;
import spbm.routing.node.Node;
import spbm.routing.node.Protocol;
import spbm.routing.node.Router;
import spbm.routing.parameters.Pace;
import spbm.routing.parameters.SpbmSettings;
import spbm.routing.repair.Floods;
import spbm.routing.repair.RepairBudget;
import spbm.routing.settings.Setting;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;

/** Multicast by contention-based forwarding, on the membership of {@code spbm} without beacons. */
public final class CbfRouter implements Router {
  public static final Protocol BASIC = protocol("cbf-basic", 3, Scheme.BASIC);
  public static final Protocol AREA = protocol("cbf-area", 4, Scheme.AREA);
  public static final Protocol SELECT = protocol("cbf-select", 5, Scheme.SELECT);

  private final Node node;
  private final Membership membership;
  private final Floods floods;
  private final Contention contention;
  private final Targets resumed = new Targets();
  private final Targets targets = new Targets();

  private CbfRouter(Node node, Scheme scheme) {
    this.node = node;
    membership = new Membership(node, new Adjacencies(node, Pace.of(node), false), null);
    floods = new Floods(node, membership, 1, new RepairBudget(node));
    contention = new Contention(node, scheme, new MembershipGuide());
  }

  private static Protocol protocol(String name, int id, Scheme scheme) {
    List<Setting<?>> settings = new ArrayList<>(CbfSettings.ALL);
    settings.add(SpbmSettings.UPDATE_INTERVAL);
    return new Protocol(name, id, true, List.copyOf(settings), node -> new CbfRouter(node, scheme));
  }

  @Override
  public void start() {
    membership.start();
  }

  @Override
  public void onLocalPacket(DataPacket packet) {
    membership.targetsFromSource(packet.groupBit(), targets);
    if (targets.size() == 0 && !targets.crowded()) {
      node.count(Counter.SUPPRESSED_NO_MEMBERS);
    }
    serve(packet);
  }

  @Override
  public void onData(Frame frame, DataPacket packet) {
    membership.heard(frame);
    if (Floods.isFlood(packet)) {
      floods.onFlood(packet, resumed);
      membership.refine(resumed, packet.groupBit(), targets);
      serve(packet);
    } else if (contention.onData(frame, packet)) {
      node.deliver(packet);
    }
  }

  @Override
  public void onControl(Frame frame) {
    if (frame.type() == Membership.UPDATE) {
      membership.onUpdate(frame);
    } else if (frame.type() == Contention.NOTICE) {
      membership.heard(frame);
      contention.onNotice(frame);
    } else {
      node.count(Counter.DROP_UNKNOWN_TYPE);
    }
  }

  @Override
  public void onPositionChanged() {
    membership.onPositionChanged();
  }

  @Override
  public void onGroupsChanged() {
    membership.onGroupsChanged();
  }

  @Override
  public List<MemberEntry> memberTable() {
    return membership.memberTable();
  }

  @Override
  public int tableEntries() {
    return membership.tableEntries() + floods.tableEntries() + contention.tableEntries();
  }

  private void serve(DataPacket packet) {
    if (targets.crowded()) {
      floods.floodCrowd(packet);
    }
    if (targets.size() > 0) {
      contention.send(packet, targets);
    }
  }

  private final class MembershipGuide implements DestinationLocator {
    @Override
    public int ownMember() {
      return membership.ownMember();
    }

    @Override
    public long positionOf(int id) {
      Member member = membership.member(id);
      return member == null ? Position.NONE : member.place().positionIn(node.area());
    }

    @Override
    public int versionOf(int id) {
      Member member = membership.member(id);
      return member == null ? 0 : member.version();
    }

    @Override
    public int hopsTo(int id) {
      Member member = membership.member(id);
      return member == null ? NO_WAY : Math.min(NO_WAY, member.routes().distance());
    }

    @Override
    public void refine(Targets in, DataPacket packet, Targets out) {
      membership.refine(in, packet.groupBit(), out);
      if (out.crowded()) {
        floods.floodCrowd(packet);
      }
    }

    @Override
    public void onDeadEnd(Targets stranded, DataPacket packet) {
      floods.rescue(packet, stranded);
    }
  }
}
