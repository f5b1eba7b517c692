package spbm.routing.repair;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.node.Counter;
import spbm.routing.node.LinkStatus;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.parameters.Parameters;
import spbm.routing.parameters.SpbmSettings;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * Lets success be silent. A node that finds a gap in a flow's numbers asks a neighbour that it has
 * heard sending the flow. A flow's last packet leaves no gap, so updates end with a summary of
 * those.
 *
 * <pre>
 * request  | flow:32 | highest:16 | bitmap: 1 to 8 bytes, the lowest bit for the highest number |
 * summary  | groups | for each: membership bit:16 | count | for each: flow:32 | highest:16 |
 * </pre>
 */
public final class GapRepair {
  /** The frame type of a request. */
  public static final int REQUEST = 5;

  /** An offer of this many packets stands for any more. */
  public static final int MAX_OFFER = 15;

  private static final int MAX_FLOWS = 2048;
  private static final int MAX_SUMMARISED = 100;
  private static final long IDLE_NANOS = 60 * Timers.SECOND;

  private final Node node;
  private final PacketCache cache;
  private final RepairBudget budget;
  private final Sender sender;
  private final Consumer<Adjacency> onSilence;
  private final JoinTimes joins;
  private final SoftTable<FlowState> flows;
  private final DataPacket packet = new DataPacket();
  private final boolean enabled;

  /** Sends a packet to the neighbour that asked for it. */
  public interface Sender {
    void resend(DataPacket packet, Adjacency to, int offer, boolean hurried);
  }

  public GapRepair(
      Node node,
      PacketCache cache,
      RepairBudget budget,
      Sender sender,
      Consumer<Adjacency> onSilence) {
    this.node = node;
    this.cache = cache;
    this.budget = budget;
    this.sender = sender;
    this.onSilence = onSilence;
    joins = new JoinTimes(node);
    flows = new SoftTable<>(MAX_FLOWS, node.counters());
    enabled = node.settings().nanos(SpbmSettings.REPAIR_WINDOW) > 0;
  }

  public void onGroupsChanged() {
    joins.onGroupsChanged();
  }

  /**
   * Notes a packet that this node needs, and gives its flow if that can be repaired.
   *
   * @param from none for a local packet
   * @param run the sender's {@link #offer}
   */
  public @Nullable FlowState onPacket(DataPacket came, @Nullable Adjacency from, int run) {
    if (!enabled || !Sequencer.isSequenced(came)) {
      return null;
    }
    int sequence = came.sequence();
    FlowState flow = flows.get(Sequencer.flowOf(came));
    boolean following;
    if (flow == null) {
      // The start of a flow leaves no gap either, and in talk the first packet matters.
      following = sequence < MAX_OFFER && joins.isEstablished(came.groupBit());
      flow = add(Sequencer.flowOf(came), came.groupBit(), following ? -1 : sequence);
    } else {
      following =
          sequence != flow.highest + 1
              && joins.hasListenedSince(came.groupBit(), flow.heardNanos());
    }
    if (flow == null) {
      return null;
    }
    int ahead = sequence - flow.highest;
    flow.slideTo(sequence, following);
    flow.got(sequence);
    if (ahead > 0) {
      flow.onAdvanced(ahead, node.nowNanos());
    }
    flow.packetBytes = came.ip().length();
    if (from != null && flow.wantsAny()) {
      onOffer(flow, from, sequence, run == MAX_OFFER ? FlowState.WINDOW : run);
    }
    if (flow.timer != null && flow.mostTriesLeft() == 0) {
      flow.timer.cancel();
    }
    return flow;
  }

  /**
   * How many packets in a row, just before this one, a neighbour may ask this node for. It goes
   * with the packet, so that nobody asks in vain. On a full channel it is none.
   */
  public int offer(@Nullable FlowState flow, int sequence, int link) {
    if (flow == null || !budget.hasAir(link)) {
      return 0;
    }
    int fetchable = fetches(flow) ? flow.fetchableBefore(sequence) : 0;
    int run = fetchable == MAX_OFFER ? 0 : Math.min(MAX_OFFER, flow.runBefore(sequence));
    while (run > fetchable && !isRepairable(flow, Sequencer.keyOf(flow.id, sequence - run), link)) {
      run--;
    }
    return Math.max(run, fetchable);
  }

  /** Whether a packet is speech that would come too late to be played, and the air is wanted. */
  public boolean isStale(@Nullable FlowState flow, int sequence, int link) {
    return flow != null
        && isHurried(flow, link)
        && flow.ageNanos(sequence, node.nowNanos()) > Parameters.SPEECH_REPAIR_NANOS;
  }

  public @Nullable FlowState flowOf(DataPacket packet) {
    return flows.get(Sequencer.flowOf(packet));
  }

  private @Nullable FlowState flowOf(long key) {
    return flows.get((int) (key >>> 32));
  }

  /** Whether the packet with that key is part of a stream. */
  public boolean isStream(long key) {
    FlowState flow = flowOf(key);
    return flow != null && flow.isStream();
  }

  /** Whether a packet may have been delivered before this node restarted, and is a late repair. */
  public boolean isFromBeforeStart(DataPacket came) {
    FlowState flow = joins.isJustStarted() ? flows.get(Sequencer.flowOf(came)) : null;
    return flow != null && came.sequence() < flow.first;
  }

  /** Has the next summaries name a flow, since neighbours may be counting on this node for it. */
  public void summarise(FlowState flow) {
    flow.summariesLeft = Parameters.SUMMARIES;
  }

  /** Notes the neighbour that brought a packet first, and is to bring those that follow. */
  public void onFed(FlowState flow, Adjacency from) {
    if (flow.isStream()) {
      if (flow.watch == null) {
        flow.watch = new StreamWatch(node, flow, from, onSilence);
      }
      flow.watch.onFed(from);
    }
  }

  /**
   * Sends a neighbour the last packets of a stream that has ended. If it still runs here, it has
   * only taken another way.
   */
  public void onPing(Adjacency from, Reader in) {
    int id = in.i32();
    int highest = in.u16();
    FlowState flow = in.ok() ? flows.get(id) : null;
    int missed = flow != null && flow.hasPaused(node.nowNanos()) ? flow.highest - highest : 0;
    for (int i = 1; i <= Math.min(MAX_OFFER, missed); i++) {
      answer(from, Sequencer.keyOf(id, highest + i));
    }
  }

  public void onRequest(Adjacency from, Reader in) {
    int id = in.i32();
    int highest = in.u16();
    long wanted = 0;
    for (int i = 0; i < Long.BYTES && in.remaining() > 0; i++) {
      wanted |= (long) in.u8() << 8 * i;
    }
    if (!in.ok()) {
      node.count(Counter.DROP_MALFORMED);
      return;
    }
    for (int back = FlowState.WINDOW - 1; back >= 0; back--) {
      if ((wanted >>> back & 1) != 0) {
        answer(from, Sequencer.keyOf(id, highest - back));
      }
    }
  }

  public void writeSummary(Writer out, int link) {
    flows.expire(node.nowNanos() - IDLE_NANOS);
    Map<Integer, List<FlowState>> byGroup = new TreeMap<>();
    int count = 0;
    for (int i = 0; i < flows.size() && count < MAX_SUMMARISED; i++) {
      FlowState flow = flows.valueAt(i);
      // While a stream runs, its next packet shows any gap.
      if (flow.summariesLeft > 0
          && flow.hasPaused(node.nowNanos())
          && cache.isRepairable(Sequencer.keyOf(flow.id, flow.highest))) {
        flow.summariesLeft -= link == node.linkCount() - 1 ? 1 : 0;
        byGroup.computeIfAbsent(flow.groupBit, bit -> new ArrayList<>()).add(flow);
        count++;
      }
    }
    out.u8(byGroup.size());
    byGroup.forEach(
        (bit, listed) -> {
          out.u16(bit).u8(listed.size());
          listed.forEach(flow -> out.u32(flow.id).u16(flow.highest));
        });
  }

  public void readSummary(Adjacency from, Reader in) {
    for (int groups = in.u8(); groups > 0 && in.ok(); groups--) {
      int groupBit = in.u16();
      for (int count = in.u8(); count > 0 && in.ok(); count--) {
        int id = in.i32();
        int highest = in.u16();
        if (enabled && in.ok() && groupBit < GroupAddress.BITS) {
          onSummary(from, id, groupBit, highest);
        }
      }
    }
  }

  public int size() {
    return flows.size();
  }

  private void onSummary(Adjacency from, int id, int groupBit, int highest) {
    FlowState flow = flows.get(id);
    boolean due =
        joins.isEstablished(groupBit)
            || (flow != null && joins.hasListenedSince(groupBit, flow.heardNanos()));
    if (!due) {
      return;
    }
    if (flow == null) {
      flow = add(id, groupBit, highest);
    }
    if (flow != null && flow.highest - highest < FlowState.WINDOW) {
      flow.slideTo(highest, true);
      flow.want(highest);
      if (flow.wantedAmong(highest, 0) != 0) {
        flow.summariesLeft = Parameters.SUMMARIES;
        onOffer(flow, from, highest, 0);
      }
    }
  }

  private void answer(Adjacency to, long key) {
    FlowState flow = flowOf(key);
    Adjacency upstream = flow == null || !fetches(flow) ? null : flow.upstream();
    if (flow != null && upstream != null && cache.find(key) == null) {
      flow.fetch((int) key);
      onOffer(flow, upstream, flow.highest, FlowState.WINDOW);
    } else if (isRepairable(flow, key, to.link())
        && cache.read(key, packet)
        && budget.take(to, packet.ip().length())) {
      node.count(RepairCounter.PACKETS_RESENT);
      sender.resend(
          packet,
          to,
          offer(flow, packet.sequence(), to.link()),
          flow != null && isHurried(flow, to.link()));
    }
  }

  /** Whether a flow is speech on busy air, where its repairs compete with its next packets. */
  private boolean isHurried(FlowState flow, int link) {
    if (!flow.isSpeech()) {
      return false;
    }
    LinkStatus status = node.linkStatus(link);
    return status.busyShare()
        > (status.isBusyShareEstimated()
            ? Parameters.BUSY_CHANNEL_ESTIMATED
            : Parameters.BUSY_CHANNEL);
  }

  /** Whether this node gets what it lacks on demand. A listener in a cover has asked already. */
  private boolean fetches(FlowState flow) {
    return !flow.duty().crowded() || !joins.hasListenedSince(flow.groupBit, node.nowNanos());
  }

  private boolean isRepairable(@Nullable FlowState flow, long key, int link) {
    return cache.isRepairable(key) && !isStale(flow, (int) key, link);
  }

  private @Nullable FlowState add(int id, int groupBit, int highest) {
    FlowState flow = new FlowState(id, groupBit, highest, node.nowNanos());
    return flows.add(id, flow, node.nowNanos()) ? flow : null;
  }

  /** The holder is the neighbour that offers wanted packets for the least airtime. */
  private void onOffer(FlowState flow, Adjacency from, int sequence, int run) {
    if (flow.wantedAmong(sequence, run) == 0 || !mayAsk(flow, from) || from.isReleased()) {
      return;
    }
    Adjacency holder = flow.holder;
    if (holder == null
        || !holder.isUp()
        || flow.mostTriesLeft() < Parameters.REQUEST_TRIES - 1
        || from.unicastMicros(flow.packetBytes) <= holder.unicastMicros(flow.packetBytes)) {
      flow.setHolder(from, sequence, run);
    }
    Timers.Timer timer = flow.timer;
    if (timer == null) {
      timer = node.timers().create(() -> ask(flow));
      flow.timer = timer;
    }
    if (!timer.isSet() || flow.mostTriesLeft() == Parameters.REQUEST_TRIES) {
      // Others wait behind a relay.
      long waitNanos = waitNanos(flow) / 2;
      timer.setWithin(waitNanos + (flow.summariesLeft > 0 ? 0 : node.jitter(waitNanos)));
    }
  }

  /** Whoever lists this node is the only one with the packets, however poor the way back. */
  private static boolean mayAsk(FlowState flow, Adjacency neighbour) {
    return neighbour.isUp() || (neighbour == flow.upstream() && !flow.duty().crowded());
  }

  private void ask(FlowState flow) {
    long wanted = flow.takeWanted();
    Adjacency holder = flow.holder;
    if (wanted != 0 && holder != null && mayAsk(flow, holder) && budget.take(holder, 0)) {
      Writer out = node.beginBare(REQUEST).u32(flow.id).u16(flow.highest);
      for (; wanted != 0; wanted >>>= 8) {
        out.u8((int) wanted);
      }
      node.sendControl(holder.address());
      node.count(RepairCounter.REQUESTS_SENT);
    }
    int left = flow.mostTriesLeft();
    if (left > 0) {
      Objects.requireNonNull(flow.timer).setIn(waitNanos(flow) << Parameters.REQUEST_TRIES - left);
    }
  }

  private long waitNanos(FlowState flow) {
    Adjacency holder = flow.holder;
    float frameMicros = holder == null ? 0 : holder.expectedMicros(flow.packetBytes);
    return Parameters.REQUEST_WAIT_NANOS
        + (long) (Parameters.REQUEST_WAIT_FRAMES * 1000 * frameMicros);
  }
}
