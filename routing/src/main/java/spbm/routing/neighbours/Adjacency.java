package spbm.routing.neighbours;

import spbm.routing.geo.Area;
import spbm.routing.node.GroupBits;
import spbm.routing.node.LinkStatus;
import spbm.routing.node.LinkType;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.parameters.Pace;
import spbm.routing.parameters.Parameters;
import spbm.routing.wire.LinkAddress;

/** One neighbour on one interface: whether the link works, what it loses and what it costs. */
public final class Adjacency extends SoftTable.Entry {
  /** A longer gap in a counter is a restart or a return, and says nothing of the link as it is. */
  private static final int MAX_COUNTER_STEPS = 16;

  /** The state of the link. */
  public enum State {
    /** The neighbour is heard, but has not said that it hears us. */
    ONE_WAY,
    UP,
    /** Another node has warned that it is gone, and it has not been heard since. */
    SUSPECTED,
    /** Frames did not get there, and it has not shown since that it hears us. */
    FAILED,
    /** It fell silent and has left the table. If it comes back, it is a new one. */
    FORGOTTEN
  }

  private final long address;
  private final LossEstimate loss;
  private final Sensitivity sensitivity;
  private State state = State.ONE_WAY;
  private long confirmedUntilNanos;
  private int failures;
  private int routedCost;
  private int updateCounter = -1;
  private int fullUpdates;
  private int dataCounter = -1;
  private int framesSinceHeard;
  private float reportedDelivery = Parameters.PRIOR_DELIVERY;
  private float deliveryIn = Parameters.PRIOR_DELIVERY;
  private float deliveryOut = Parameters.PRIOR_DELIVERY;
  private float tries = 1;
  private Airtime airtime;
  private int kbit;

  final Motion motion = new Motion();
  long nodeId;
  int epoch;
  int tag;
  boolean released = true;
  int broadcastKbit;
  GroupBits groups = GroupBits.EMPTY;
  final RemoteLinks links = new RemoteLinks();
  int cost = 1;
  boolean mustAsk;

  /** What this node's last full hello said of the link. */
  int announced;

  /** What its own hellos say of it. Of several links, the lightest stands for all. */
  int reportOnUs;

  /** Whether the present full hello reports on the link, and whether the next one must. */
  boolean reported;

  boolean mustReport;

  Adjacency(long address, LinkStatus link, Sensitivity sensitivity, Pace pace) {
    this.address = address;
    this.sensitivity = sensitivity;
    nodeId = LinkAddress.mac(address);
    tag = LinkReport.tagOf(nodeId);
    loss = new LossEstimate(pace.nanos(Parameters.LOSS_MEMORY_INTERVALS));
    airtime = Airtime.of(link.type());
    kbit = airtime.fairKbit();
    broadcastKbit = airtime.slowKbit();
  }

  /** A {@link LinkAddress}. */
  public long address() {
    return address;
  }

  public int link() {
    return LinkAddress.link(address);
  }

  /** Names the node, on whichever interface it is heard. */
  public int tag() {
    return tag;
  }

  public State state() {
    return state;
  }

  public boolean isUp() {
    return state == State.UP;
  }

  /** Whether it runs the first release. */
  public boolean isReleased() {
    return released;
  }

  /** True now and then, and at first: what it says in every hello is noted again only then. */
  public boolean isDueForRepeat() {
    return fullUpdates % Parameters.REPEAT_UPDATES == 1;
  }

  public GroupBits groups() {
    return groups;
  }

  /** The neighbour's own links, as its hellos have reported them. */
  public RemoteLinks links() {
    return links;
  }

  /** The link's airtime in whole units of distance: 1 for a good one. */
  public int cost() {
    return cost;
  }

  public Airtime airtime() {
    return airtime;
  }

  /** The share of this node's broadcasts that get there. */
  public float deliveryOut() {
    return deliveryOut;
  }

  float deliveryIn() {
    return deliveryIn;
  }

  int kbit() {
    return kbit;
  }

  /** The expected airtime of a unicast to it, retries included. */
  public float expectedMicros(int bytes) {
    return airtime.unicastMicros(kbit, bytes) * Math.min(Parameters.MAX_TRIES, tries);
  }

  /**
   * What a unicast to it weighs in a choice. The tries count twice: each retry is slower, holds up
   * the frames behind it, and may be the last.
   */
  public float unicastMicros(int bytes) {
    return airtime.unicastMicros(kbit, bytes) * tries * tries;
  }

  /** The expected airtime of repairing, for each broadcast, what it misses. */
  public float missMicros(int bytes) {
    return Parameters.MISS_WEIGHT
        * (1 - Airtime.survival(deliveryOut, bytes))
        * (unicastMicros(bytes) + airtime.requestMicros());
  }

  /** The airtime of one of its own broadcasts. */
  public float broadcastMicros(int bytes) {
    return airtime.broadcastMicros(broadcastKbit, bytes);
  }

  /** Counts a frame sent to it, and gives how many have been since it was last heard. */
  public int countFrameSent() {
    return ++framesSinceHeard;
  }

  /** Counts one of its data broadcasts. */
  public void onBroadcast(int counter, long nowNanos) {
    int steps = (byte) (counter - dataCounter);
    if (dataCounter >= 0 && Math.abs(steps) < MAX_COUNTER_STEPS) {
      loss.count(Math.max(0, steps), nowNanos);
    }
    dataCounter =
        steps > -MAX_COUNTER_STEPS && steps <= 0 && dataCounter >= 0 ? dataCounter : counter;
  }

  void onFullUpdate(LinkStatus link, int counter, long nowNanos) {
    int steps = counter - updateCounter & 0x7f;
    boolean known = updateCounter >= 0 && steps > 0 && steps < MAX_COUNTER_STEPS;
    loss.count(known ? steps : 1, nowNanos);
    updateCounter = counter;
    fullUpdates++;
    if (known) {
      sensitivity.learn(link, LinkAddress.mac(address), steps);
    }
  }

  void onHeard(long nowNanos) {
    refresh(nowNanos);
    framesSinceHeard = 0;
    state = state == State.SUSPECTED ? State.UP : state;
  }

  public void suspect() {
    state = state == State.UP ? State.SUSPECTED : state;
  }

  /** The neighbour has shown that it hears us. */
  void confirm(long untilNanos) {
    confirmedUntilNanos = untilNanos;
    failures = 0;
    state = State.UP;
  }

  void setReportedDelivery(float delivery) {
    reportedDelivery = delivery;
  }

  private boolean isNear(long nowNanos) {
    return nowNanos - heardNanos() < Parameters.NEAR_NANOS;
  }

  void fail(long nowNanos) {
    if ((++failures >= Parameters.MAX_FAILURES || !isNear(nowNanos)) && state == State.UP) {
      state = State.FAILED;
    }
  }

  public boolean isForgotten() {
    return state == State.FORGOTTEN;
  }

  @Override
  protected void onEvicted() {
    forget();
  }

  void forget() {
    state = State.FORGOTTEN;
  }

  /** Whether the link has come, gone or changed its cost since the last call. */
  boolean takeChange() {
    int before = routedCost;
    routedCost = isUp() ? cost : 0;
    return routedCost != before;
  }

  /** Brings the state and the estimates up to date. */
  void measure(Node node, int missedUpdates) {
    LinkStatus link = node.linkStatus(link());
    if (!isForgotten() && (node.nowNanos() >= confirmedUntilNanos || !link.hasCarrier())) {
      state = State.ONE_WAY;
    }
    airtime = Airtime.of(link.type());
    float bySignal = sensitivity.delivery(link, LinkAddress.mac(address));
    boolean strong = bySignal >= Parameters.BEST_DELIVERY || link.type() == LinkType.WIRED;
    int told = link.unicastKbit(LinkAddress.mac(address));
    kbit =
        told > 0
            ? told
            : strong || seemsFair(node.area()) ? airtime.fairKbit() : airtime.slowKbit();
    // Each missed update makes it likelier that the neighbour has gone.
    float present = 1f / (1 << Math.min(Parameters.MISSES_TO_FORGET, missedUpdates));
    if (!strong && motion.isLeaving(node.position(), node.area(), node.nowNanos())) {
      present *= Parameters.LEAVING_DELIVERY;
    }
    deliveryIn =
        present
            * (bySignal > 0
                ? loss.nearest(bySignal, Parameters.COLLISION_LOSS * (float) link.busyShare())
                : loss.delivery(strong ? Parameters.BEST_DELIVERY : Parameters.PRIOR_DELIVERY));
    deliveryOut = reportedDelivery * present;
    // The acknowledgement is short, and is lost about half as often as a frame.
    tries = 2 / (deliveryOut * (1 + deliveryIn));
  }

  /** Stands in for a driver that names no rates. */
  private boolean seemsFair(Area area) {
    return !motion.wasFurtherThan(Parameters.FAIR_RANGES, area)
        && loss.delivery(Parameters.BEST_DELIVERY) >= Parameters.FAIR_DELIVERY;
  }
}
