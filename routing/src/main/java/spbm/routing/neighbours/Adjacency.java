package spbm.routing.neighbours;

import spbm.routing.node.GroupBits;
import spbm.routing.node.LinkStatus;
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
    /** Frames did not get there, and it has not shown since that it hears us. */
    FAILED
  }

  private final long address;
  private final LossEstimate loss;
  private State state = State.ONE_WAY;
  private long confirmedUntilNanos;
  private int failures;
  private int routedCost;
  private int updateCounter = -1;
  private int dataCounter = -1;
  private int framesSinceHeard;
  private float reportedDelivery = Parameters.PRIOR_DELIVERY;
  private float deliveryIn = Parameters.PRIOR_DELIVERY;
  private float deliveryOut = Parameters.PRIOR_DELIVERY;
  private Airtime airtime;
  private int kbit;

  final Motion motion = new Motion();
  long nodeId;
  int tag;
  boolean released = true;
  int broadcastKbit;
  GroupBits groups = GroupBits.EMPTY;
  final RemoteLinks links = new RemoteLinks();
  int cost = 1;
  boolean mustAsk;

  /** Until then the link is in the tree, whatever the hellos say. */
  long graftedUntilNanos;

  /** What this node's last full hello said of the link. */
  int announced;

  /** Whether the present full hello reports on the link, and whether the next one must. */
  boolean reported;

  boolean mustReport;

  Adjacency(long address, LinkStatus link, Pace pace) {
    this.address = address;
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
  public float unicastMicros(int bytes) {
    // The acknowledgement is short, and is lost about half as often as a frame.
    return airtime.unicastMicros(kbit, bytes) * 2 / (deliveryOut * (1 + deliveryIn));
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

  void onFullUpdate(int counter, long nowNanos) {
    int steps = counter - updateCounter & 0x7f;
    boolean known = updateCounter >= 0 && steps > 0 && steps < MAX_COUNTER_STEPS;
    loss.count(known ? steps : 1, nowNanos);
    updateCounter = counter;
  }

  void onHeard(long nowNanos) {
    refresh(nowNanos);
    framesSinceHeard = 0;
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

  public boolean isNear(long nowNanos) {
    return nowNanos - heardNanos() < Parameters.NEAR_NANOS;
  }

  void fail(long nowNanos) {
    if ((++failures >= Parameters.MAX_FAILURES || !isNear(nowNanos)) && state == State.UP) {
      state = State.FAILED;
    }
  }

  void forget() {
    state = State.ONE_WAY;
  }

  /** Whether the link has come, gone or changed its cost since the last call. */
  boolean takeChange() {
    int before = routedCost;
    routedCost = isUp() ? cost : 0;
    return routedCost != before;
  }

  /** Brings the state and the estimates up to date. */
  void measure(LinkStatus link, int missedUpdates, boolean leaving, long nowNanos) {
    if (nowNanos >= confirmedUntilNanos || !link.hasCarrier()) {
      state = State.ONE_WAY;
    }
    airtime = Airtime.of(link.type());
    int told = link.unicastKbit(LinkAddress.mac(address));
    boolean fair = loss.delivery(Parameters.PRIOR_DELIVERY_WITH_MARGIN) >= Parameters.FAIR_DELIVERY;
    kbit = told > 0 ? told : fair ? airtime.fairKbit() : airtime.slowKbit();
    boolean margin =
        told >= Parameters.MARGIN_RATES * airtime.slowKbit() || airtime.ackMicros() == 0;
    float prior = margin ? Parameters.PRIOR_DELIVERY_WITH_MARGIN : Parameters.PRIOR_DELIVERY;
    // Each missed update makes it likelier that the neighbour has gone.
    float present = 1f / (1 << Math.min(Parameters.MISSES_TO_FORGET, missedUpdates));
    present *= leaving && !margin ? Parameters.LEAVING_DELIVERY : 1;
    deliveryIn = loss.delivery(prior) * present;
    deliveryOut = reportedDelivery * present;
  }
}
