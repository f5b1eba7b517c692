package spbm.routing.membership;

import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.Counter;
import spbm.routing.node.MemberEntry;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.wire.Frame;
import spbm.routing.wire.NodeId;

/**
 * One node's membership protocol, and the answer to "where must this packet go from here?".
 *
 * <p>A Router passes on its start, its position and group changes and each frame of type {@link
 * #UPDATE}. For a packet it asks {@link #targetsFromSource} or {@link #refine}, and then {@link
 * #member} for each destination's position and distance.
 */
public final class Membership {
  /** The frame type of an update. */
  public static final int UPDATE = 1;

  /** From this many members on, a smallest piece is flooded. */
  static final int CROWD = 32;

  private static final long START_STEP_NANOS = 200 * Timers.MILLISECOND;
  private static final long ASK_AGAIN_NANOS = 300 * Timers.MILLISECOND;
  private static final int FEW_NEIGHBOURS = 8;
  private static final long ASSESS_NANOS = 250 * Timers.MILLISECOND;

  private final Node node;
  private final Style style;
  private final Peers peers;
  private final MemberTable table;
  private final OwnClaim own;
  private final UpdateSchedule schedule;
  private final Timers.Timer doubtTimer;
  private final Timers.Timer startTimer;
  private long assessedNanos;
  private int fullUpdatesSent;
  private int assessments;

  /** Whether updates also serve as beacons. */
  public enum Style {
    /** Every node sends updates, and they prove which links work both ways. */
    BEACONING,
    /** A node sends only to pass on a member's new version, and trusts every link. */
    QUIET
  }

  public Membership(Node node, Style style) {
    this.node = node;
    this.style = style;
    Pace pace = new Pace(node.settings().nanos(Pace.INTERVAL));
    peers = new Peers(node, pace, style == Style.BEACONING);
    table = new MemberTable(node, pace);
    own = new OwnClaim(node, pace, table);
    schedule = new UpdateSchedule(node, pace, this::send);
    startTimer = node.timers().create(this::stepAfterStart);
    doubtTimer = node.timers().create(this::askAgain);
    node.neighbours().setLifetime(pace.neighbourLifetimeNanos());
    node.counters().register(MembershipCounter.values());
  }

  public void start() {
    schedule.start();
    startTimer.setIn(START_STEP_NANOS);
  }

  public void onPositionChanged() {
    if (table.move(node.position())) {
      table.reviewAll();
      changed();
    }
  }

  public void onGroupsChanged() {
    changed();
  }

  public void onUpdate(Frame frame) {
    Update update = Update.read(frame.message(), frame.fingerprint());
    if (update == null) {
      node.count(Counter.DROP_MALFORMED);
      return;
    }
    Peer peer = peers.heardUpdate(frame, update);
    if (peer == null) {
      return;
    }
    Update.Greeting greeting = peers.greetingForUs(update);
    if (greeting != null) {
      onGreeting(peer, greeting);
    }
    int versionBefore = table.version();
    boolean linkChanged = peers.assess(peer);
    if (peer.usable) {
      accept(peer, update);
    } else if (offersWhatWeLack(update)) {
      askForAnswer(peer);
    }
    if (linkChanged) {
      table.reviewAll();
    }
    if (table.version() != versionBefore) {
      own.review();
    }
    sendNewsSoon();
  }

  /** Notes any other frame as a sign of life and of position. */
  public void heard(Frame frame) {
    Peer peer = peers.heard(frame);
    if (peer != null && !peer.usable) {
      reassess(peer);
    }
  }

  /** A neighbour answered a frame of ours, so the link works both ways. */
  public void linkWorks(long neighbour) {
    Peer peer = peers.get(neighbour);
    if (peer != null) {
      peers.confirm(peer);
      reassess(peer);
    }
  }

  /** A frame did not reach a neighbour. Says whether that is avoided now, until it is heard. */
  public boolean linkFailed(long neighbour) {
    Peer peer = peers.get(neighbour);
    if (peer == null) {
      return false;
    }
    peers.fail(peer);
    reassess(peer);
    return !peer.usable;
  }

  /**
   * A stream lost its next hop. Among few neighbours, a longer way is likely to be an echo of the
   * lost one; among many, another way is near and a doubt would cost far more frames.
   */
  public void onStreamLost(Targets targets, long lostHop) {
    for (int i = 0; peers.size() <= FEW_NEIGHBOURS && i < targets.size(); i++) {
      Member member = table.get(targets.member(i));
      if (member != null && member.distance > member.distanceBeyond(lostHop)) {
        countSetback(member);
      }
    }
  }

  /**
   * Another node has lost a neighbour. Says whether that is avoided here too, until it is heard.
   */
  public boolean linkSuspected(long neighbour) {
    Peer peer = peers.get(neighbour);
    if (peer == null) {
      return false;
    }
    peers.suspect(peer);
    reassess(peer);
    return !peer.usable;
  }

  /** Changes whenever a packet's way may have: the key for cached decisions. */
  public int version() {
    if (node.nowNanos() - assessedNanos >= ASSESS_NANOS) {
      assessedNanos = node.nowNanos();
      if (peers.assessAll()) {
        table.reviewAll();
        changed();
      }
      assessments++;
    }
    return table.version() + assessments;
  }

  /** The name under which this node appears among destinations. */
  public int ownMember() {
    return own.member();
  }

  public @Nullable Member member(int id) {
    return table.get(id);
  }

  /** Lists every piece with members of a group, as this node sees the whole mesh. */
  public void targetsFromSource(int groupBit, Targets out) {
    expand(Tiers.MESH_TIER, own.member(), groupBit, out.clear());
  }

  /** Replaces each piece that this node is in by its parts, and keeps the others. */
  public void refine(Targets in, int groupBit, Targets out) {
    out.clear();
    for (int i = 0; i < in.size(); i++) {
      Member leader = table.get(in.member(i));
      if (in.member(i) == own.member() || (leader != null && leader.sharedTier >= in.tier(i))) {
        expand(in.tier(i), in.member(i), groupBit, out);
      } else {
        out.add(in, i);
      }
    }
  }

  public List<MemberEntry> memberTable() {
    return MemberRows.of(node, table);
  }

  public int tableEntries() {
    return peers.size() + table.size();
  }

  Tiers place() {
    return table.place();
  }

  /** Whether a doubt about a member has gone unanswered, so that its distances lead nowhere. */
  public boolean isLost(Member member) {
    return member.doubted
        && member.setbacks > 0
        && node.nowNanos() - member.doubtedNanos > ASK_AGAIN_NANOS;
  }

  /** Packets reach this node by floods alone: the piece in which it is known may have split. */
  void reassertWidely() {
    own.widen();
    changed();
  }

  /** A packet found its way to a member gone. After a few, the distances are measured anew. */
  void countSetback(Member member) {
    table.countSetback(member);
    if (table.hasUrgentNews()) {
      changed();
    }
  }

  /** Adds the leader of a piece, and the members within it that it speaks for. */
  private void expand(int tier, int leader, int groupBit, Targets out) {
    int smallestTier = table.place().smallestTier(node.area());
    boolean crowded = tier <= smallestTier && countMembers(smallestTier, groupBit) >= CROWD;
    if (crowded) {
      out.setCrowded();
    }
    for (int i = 0; i < table.size(); i++) {
      Member member = table.at(i);
      boolean isLeader = member.claim.member() == leader;

      // One that has just moved out stands for itself: its new piece is served from elsewhere.
      int partTier = member.sharedTier >= tier ? member.sharedTier + 1 : Tiers.NODE_TIER;
      if ((isLeader || member.isPartOf(tier, node.nowNanos()))
          && !(crowded && member.sharedTier == smallestTier)
          && member.claim.groups().at(partTier).has(groupBit)) {
        out.add(member.claim.member(), partTier, Targets.FRESH);
      }
    }
  }

  private int countMembers(int sharedTier, int groupBit) {
    int count = 0;
    for (int i = 0; table.size() >= CROWD && i < table.size(); i++) {
      Member member = table.at(i);
      count +=
          member.inScope
                  && member.sharedTier == sharedTier
                  && member.claim.groups().own().has(groupBit)
              ? 1
              : 0;
    }
    return count;
  }

  private void onGreeting(Peer peer, Update.Greeting greeting) {
    peers.confirm(peer);
    peer.qualityThere = greeting.quality();
    if (greeting.asksForAnswer()) {
      peer.greetAtNanos = 0;
      schedule.trigger(true);
    }
  }

  private void accept(Peer peer, Update update) {
    for (Advert advert : update.adverts()) {
      if (advert.claim().member() == own.member()) {
        own.heardEcho(advert);
      } else {
        table.accept(peer, advert);
      }
    }
    if (update.full()) {
      table.withdrawUnrepeated(peer);
    }
  }

  private boolean offersWhatWeLack(Update update) {
    for (Advert advert : update.adverts()) {
      if (advert.claim().member() != own.member() && table.lacks(advert)) {
        return true;
      }
    }
    return false;
  }

  private void askForAnswer(Peer peer) {
    peer.askForAnswer = true;
    schedule.trigger(false);
  }

  private void reassess(Peer peer) {
    if (peers.assess(peer)) {
      table.reviewAll();
      changed();
    }
  }

  private void changed() {
    own.review();
    sendNewsSoon();
  }

  private void sendNewsSoon() {
    if (own.isUrgent() || table.hasUrgentNews()) {
      schedule.trigger(false);
    }
  }

  private void stepAfterStart() {
    if (own.stepAfterStart()) {
      startTimer.setIn(START_STEP_NANOS);
    }
    changed();
  }

  private void askAgain() {
    if (table.repeatDoubts(3 * ASK_AGAIN_NANOS, peers.size() <= FEW_NEIGHBOURS)) {
      schedule.trigger(false);
    }
  }

  private void send(boolean full, boolean early) {
    peers.assessAll();
    table.expire(peers);
    table.reviewAll();
    own.review();
    if (style == Style.QUIET
        && !own.isAdvertised()
        && !table.hasUrgentNews()
        && !table.hasUnsentVersions()) {
      return;
    }
    List<Advert> adverts = table.takeAdverts(full);
    if (adverts.stream().anyMatch(Advert::doubted)) {
      doubtTimer.setIn(ASK_AGAIN_NANOS);
    }
    if (own.isUrgent() || (full && own.isAdvertised())) {
      adverts.add(own.takeAdvert());
    }
    Update update =
        new Update(
            full, full ? ++fullUpdatesSent : fullUpdatesSent, peers.takeGreetings(full), adverts);
    if (full || !adverts.isEmpty() || !update.greetings().isEmpty()) {
      update.write(node.beginControl(UPDATE), node.area().fingerprint());
      node.sendControl(NodeId.BROADCAST);
      node.count(early ? MembershipCounter.UPDATES_TRIGGERED : MembershipCounter.UPDATES_PERIODIC);
    }
  }
}
