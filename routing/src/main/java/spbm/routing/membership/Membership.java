package spbm.routing.membership;

import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.routing.neighbours.Adjacencies;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.neighbours.Greeting;
import spbm.routing.node.Counter;
import spbm.routing.node.GroupBits;
import spbm.routing.node.MemberEntry;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.parameters.Pace;
import spbm.routing.parameters.Parameters;
import spbm.routing.wire.Frame;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * One node's membership protocol, and the answer to "where must this packet go from here?".
 *
 * <p>A Router passes on its start, its position and group changes and each frame of type {@link
 * #UPDATE}. For a packet it asks {@link #targetsFromSource} or {@link #refine}, and then {@link
 * #member} for each destination's routes.
 */
public final class Membership {
  /** The frame type of an update. */
  public static final int UPDATE = 1;

  private final Node node;
  private final Adjacencies neighbours;
  private final @Nullable Trailer beacon;
  private final MemberTable table;
  private final OwnClaim own;
  private final UpdateSchedule schedule;
  private final JoinEchoes echoes;
  private final Timers.Timer doubtTimer;
  private final Timers.Timer startTimer;
  private final Targets asked = new Targets();
  private int askedBit = -1;
  private int askedVersion;
  private long assessedNanos;
  private int fullUpdatesSent;
  private int assessments;

  /** What a Router whose updates also serve as beacons adds to them. */
  public interface Trailer {
    /** Comes before each full update. */
    void review();

    /** If all members have only these groups, this node need not pass their claims on. */
    GroupBits coveredGroups();

    List<Greeting> takeGreetings(int link, boolean full);

    /** Appends what follows the adverts. */
    void write(Writer out, int link, boolean full);

    /** Reads that, and says whether it asks for a full update. */
    boolean read(Adjacency sender, Reader in);

    /** Whether the neighbours need a full update now. */
    boolean isOutdated();
  }

  /**
   * With a beacon every node sends updates, and they prove which links work both ways. Without one
   * a node sends only to pass on a member's new version.
   */
  public Membership(Node node, Adjacencies neighbours, @Nullable Trailer beacon) {
    this.node = node;
    this.neighbours = neighbours;
    this.beacon = beacon;
    Pace pace = Pace.of(node);
    table = new MemberTable(node, pace);
    own = new OwnClaim(node, pace, table);
    schedule = new UpdateSchedule(node, pace, this::send);
    echoes = new JoinEchoes(node, neighbours, this::sendTo);
    startTimer = node.timers().create(this::stepAfterStart);
    doubtTimer = node.timers().create(this::askAgain);
    node.neighbours().setLifetime(pace.silenceNanos(Parameters.MISSES_TO_FORGET));
    node.counters().register(MembershipCounter.values());
  }

  public void start() {
    schedule.start();
    startTimer.setIn(Parameters.START_STEP_NANOS);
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

  /** An interface has come or gone. */
  public void onLinksChanged() {
    assessAll();
    schedule.trigger(true);
  }

  public void onUpdate(Frame frame) {
    Update update = Update.read(frame.message(), frame.fingerprint());
    if (update == null) {
      node.count(Counter.DROP_MALFORMED);
      return;
    }
    Adjacency sender = neighbours.heardUpdate(frame, update.full(), update.counter());
    if (sender == null) {
      return;
    }
    boolean asked = beacon != null && beacon.read(sender, frame.message());
    if (neighbours.onGreetings(sender, update.greetings()) || asked) {
      schedule.trigger(true);
    }
    int versionBefore = table.version();
    boolean linkChanged = neighbours.assess(sender);
    if (sender.isUp()) {
      accept(sender, update);
    } else if (offersWhatWeLack(update)) {
      neighbours.ask(sender);
      schedule.trigger(false);
    }
    if (linkChanged) {
      table.reviewAll();
    }
    announceLinks();
    if (table.version() != versionBefore) {
      own.review();
    }
    sendNewsSoon();
  }

  /** Notes any other frame as a sign of life, and gives its sender if that sends updates. */
  public @Nullable Adjacency heard(Frame frame) {
    Adjacency sender = neighbours.get(frame.sender());
    if (sender != null) {
      boolean wasUp = sender.isUp();
      neighbours.heard(sender, frame);
      if (!wasUp && sender.isUp()) {
        reassess(sender);
      }
    }
    return sender;
  }

  /** A neighbour answered a frame of ours, so the link works both ways. */
  public void linkWorks(Adjacency neighbour) {
    neighbours.confirm(neighbour);
    reassess(neighbour);
  }

  /** A frame did not reach a neighbour. */
  public void linkFailed(Adjacency neighbour) {
    neighbours.fail(neighbour);
    reassess(neighbour);
  }

  /** Leaves a neighbour out of all routes until it is heard again. */
  public void linkSuspected(Adjacency neighbour) {
    neighbour.suspect();
    reassess(neighbour);
  }

  /**
   * A packet lost its next hop. Among few neighbours, a longer route is likely to be an echo of the
   * lost one; among many, another is near and a doubt would cost far more frames.
   */
  public void onRouteLost(Targets targets, Adjacency lostHop) {
    for (int i = 0; neighbours.size() <= Parameters.FEW_NEIGHBOURS && i < targets.size(); i++) {
      Member member = table.get(targets.member(i));
      int lost = member == null ? -1 : member.routes.offers.indexOf(lostHop);
      if (member != null
          && lost >= 0
          && member.routes.distance() > member.routes.offers.distance(lost) + 1) {
        countSetback(member);
      }
    }
  }

  /** Changes whenever a packet's way may have: the key for cached decisions. */
  public int version() {
    if (node.nowNanos() - assessedNanos >= Parameters.REPLAN_NANOS) {
      assessAll();
    }
    return table.version() + neighbours.version() + assessments;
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
    table.expand(Tiers.MESH_TIER, own.member(), groupBit, out.clear());
  }

  /** Whether a packet for a group would have anywhere to go. A stream asks for each packet. */
  public boolean hasMembers(int groupBit) {
    if (groupBit != askedBit || table.version() != askedVersion) {
      targetsFromSource(groupBit, asked);
      askedBit = groupBit;
      askedVersion = table.version();
    }
    return asked.size() > 0 || asked.crowded();
  }

  /** Replaces each piece that this node is in by its parts, and keeps the others. */
  public void refine(Targets in, int groupBit, Targets out) {
    out.clear();
    for (int i = 0; i < in.size(); i++) {
      Member leader = table.get(in.member(i));
      if (in.member(i) == own.member() || (leader != null && leader.sharedTier() >= in.tier(i))) {
        table.expand(in.tier(i), in.member(i), groupBit, out);
      } else {
        out.add(in, i);
      }
    }
  }

  public List<MemberEntry> memberTable() {
    return MemberRows.of(node, table);
  }

  public int tableEntries() {
    return neighbours.size() + table.size();
  }

  public Tiers place() {
    return table.place();
  }

  /** Whether a doubt about a member has gone unanswered, so that its distances lead nowhere. */
  public boolean isLost(Member member) {
    return member.state() != Member.State.CURRENT
        && member.setbacks().count() > 0
        && member.nanosInState(node.nowNanos()) > Parameters.DOUBT_ROUND_TRIP_NANOS;
  }

  /** Packets reach this node by floods alone: the piece in which it is known may have split. */
  public void reassertWidely() {
    own.widen();
    changed();
  }

  /** A packet found its route to a member gone. After a few, the distances are measured anew. */
  public void countSetback(Member member) {
    table.countSetback(member);
    if (table.hasUrgentNews()) {
      changed();
    }
  }

  private void accept(Adjacency sender, Update update) {
    for (Advert advert : update.adverts()) {
      if (advert.claim().member() == own.member()) {
        own.heardEcho(advert);
      } else {
        acceptOther(sender, advert, update.full());
      }
    }
    echoes.onHeard(sender, update.adverts());
    if (update.full()) {
      table.withdrawUnrepeated(sender);
    }
  }

  private void acceptOther(Adjacency sender, Advert advert, boolean full) {
    Member known = table.get(advert.claim().member());
    TieredGroups before = known == null ? TieredGroups.NONE : known.claim.groups();
    table.accept(sender, advert, full);
    Member member = known != null ? known : table.get(advert.claim().member());
    // A stranger in a full update has only come nearer.
    if (beacon != null
        && member != null
        && member.urgent
        && (known != null || !full)
        && member.claim.addsTo(before)) {
      echoes.onJoin(member.claim);
      schedule.triggerForJoin();
    }
  }

  private boolean offersWhatWeLack(Update update) {
    return update.adverts().stream()
        .anyMatch(advert -> advert.claim().member() != own.member() && table.lacks(advert));
  }

  private void reassess(Adjacency neighbour) {
    if (neighbours.assess(neighbour)) {
      onLinkNews();
    }
  }

  private void assessAll() {
    assessedNanos = node.nowNanos();
    assessments++;
    if (neighbours.assessAll()) {
      onLinkNews();
    }
  }

  private void onLinkNews() {
    table.reviewAll();
    announceLinks();
    changed();
  }

  private void announceLinks() {
    if (beacon != null && beacon.isOutdated()) {
      schedule.trigger(true);
    }
  }

  private void changed() {
    own.review();
    sendNewsSoon();
  }

  private void sendNewsSoon() {
    if (beacon != null && own.isUrgent() && own.hasUnsentJoin()) {
      schedule.triggerForJoin();
    } else if (own.isUrgent() || table.hasUrgentNews()) {
      schedule.trigger(false);
    }
  }

  private void stepAfterStart() {
    if (own.stepAfterStart()) {
      startTimer.setIn(Parameters.START_STEP_NANOS);
    }
    changed();
  }

  private void askAgain() {
    if (table.repeatDoubts(neighbours.size() <= Parameters.FEW_NEIGHBOURS)) {
      schedule.trigger(false);
    }
  }

  private void send(boolean full, boolean early) {

    if (neighbours.assessAll()) {
      table.reviewAll();
    }
    table.expire();
    own.review();
    if (beacon == null
        && !own.isAdvertised()
        && !table.hasUrgentNews()
        && !table.hasUnsentVersions()) {
      return;
    }
    if (full && beacon != null) {
      beacon.review();
    }
    List<Advert> adverts =
        table.takeAdverts(full, beacon == null ? GroupBits.EMPTY : beacon.coveredGroups());
    if (adverts.stream().anyMatch(Advert::doubted)) {
      doubtTimer.setIn(Parameters.DOUBT_ROUND_TRIP_NANOS);
    }
    if (own.isUrgent() || (full && own.isAdvertised())) {
      boolean joined = beacon != null && own.hasUnsentJoin();
      adverts.add(own.takeAdvert());
      if (joined) {
        echoes.onJoin(own.claim());
      }
    }
    echoes.onSent(adverts);
    fullUpdatesSent += full ? 1 : 0;

    for (int link = 0; link < (beacon == null ? 1 : node.linkCount()); link++) {
      List<Greeting> greetings = beacon == null ? List.of() : beacon.takeGreetings(link, full);
      if (node.linkStatus(link).hasCarrier()
          && (full || !adverts.isEmpty() || !greetings.isEmpty())) {
        Update update = new Update(full, fullUpdatesSent, greetings, adverts);
        transmit(update, LinkAddress.broadcast(link), early);
      }
    }
  }

  private void sendTo(Adjacency neighbour, List<Advert> adverts) {
    transmit(new Update(false, fullUpdatesSent, List.of(), adverts), neighbour.address(), true);
  }

  private void transmit(Update update, long to, boolean early) {
    Writer out = node.beginControl(UPDATE);
    update.write(out, node.area().fingerprint());
    if (beacon != null) {
      beacon.write(out, LinkAddress.link(to), update.full());
    }
    node.sendControl(to);
    node.count(early ? MembershipCounter.UPDATES_TRIGGERED : MembershipCounter.UPDATES_PERIODIC);
  }
}
