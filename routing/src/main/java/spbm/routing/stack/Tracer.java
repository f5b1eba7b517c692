package spbm.routing.stack;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import spbm.routing.node.Counter;
import spbm.routing.node.Metric;
import spbm.routing.node.NeighbourLink;
import spbm.routing.node.Node;
import spbm.routing.node.NodeMessages;
import spbm.routing.node.Timers;
import spbm.routing.wire.Frame;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * Answers probes, and takes answers back along their probe's path, one unicast a hop.
 *
 * <pre>
 * 0        4       5
 * | number | count | IDs: the node that asked, the relays, the member
 * </pre>
 */
final class Tracer {
  static final int ANSWER = Frame.FIRST_NODE_TYPE;

  /** Anyone can send probes, so answers have a rate, with a burst of ten. */
  private static final long NANOS_PER_ANSWER = 100 * Timers.MILLISECOND;

  private static final long BURST_NANOS = 10 * NANOS_PER_ANSWER;
  private static final int MAX_OPEN_PROBES = 32;

  private final Node node;
  private final ArrayDeque<Question> questions = new ArrayDeque<>(0);
  private Supplier<List<NeighbourLink>> links = List::of;
  private long paidUntilNanos;

  private record Question(int number, long sentNanos, Consumer<TraceAnswer> listener) {}

  /** What tracing counts. */
  enum Count implements Metric {
    TRACE_PROBES_ANSWERED("trace probes that this node answered"),
    TRACE_PROBES_IGNORED("trace probes that came too often, or by too long a path, to answer");

    private final String description;

    Count(String description) {
      this.description = description;
    }

    @Override
    public String description() {
      return description;
    }
  }

  Tracer(Node node, NodeMessages messages) {
    this.node = node;
    messages.register(Probe.TAG, (packet, fields) -> onProbe(packet.ip()));
    node.counters().register(Count.values());
  }

  /** A path names nodes, and only the Router knows on which interface each is a neighbour. */
  void findNeighboursIn(Supplier<List<NeighbourLink>> routersLinks) {
    links = routersLinks;
  }

  /** Makes a probe, whose answers will go to the listener. */
  byte[] newProbe(GroupAddress group, Consumer<TraceAnswer> listener) {
    if (questions.size() == MAX_OPEN_PROBES) {
      questions.removeFirst();
    }
    int number = node.random().nextInt();
    questions.add(new Question(number, node.nowNanos(), listener));
    return Probe.create(group, number);
  }

  /** A probe has reached this node as a member. */
  private void onProbe(IpPacket probe) {
    if (!Probe.is(probe)) {
      node.count(Counter.DROP_MALFORMED);
      return;
    }
    List<Long> path = Probe.path(probe);
    if (path.isEmpty() || paidUntilNanos - node.nowNanos() >= BURST_NANOS) {
      node.count(Count.TRACE_PROBES_IGNORED);
      return;
    }
    paidUntilNanos = Math.max(paidUntilNanos, node.nowNanos()) + NANOS_PER_ANSWER;
    node.count(Count.TRACE_PROBES_ANSWERED);
    path.add(node.id());
    passBack(Probe.number(probe), path);
  }

  void onAnswer(Frame frame) {
    Reader in = frame.message();
    int number = in.i32();
    int count = in.u8();
    List<Long> path = new ArrayList<>();
    while (path.size() < count && in.ok()) {
      path.add(in.u48());
    }
    if (!in.ok() || frame.broadcast() || count < 2 || count > Probe.MAX_HOPS + 1) {
      node.count(Counter.DROP_MALFORMED);
    } else {
      passBack(number, path);
    }
  }

  /** Going by a node's first place in the path cuts out loops, and ends whatever the path holds. */
  private void passBack(int number, List<Long> path) {
    int place = path.indexOf(node.id());
    if (place == 0) {
      for (Question question : questions) {
        if (question.number() == number) {
          question
              .listener()
              .accept(new TraceAnswer(List.copyOf(path), node.nowNanos() - question.sentNanos()));
        }
      }
    } else if (place < 0 || path.get(place - 1) == NodeId.BROADCAST) {
      node.count(Counter.DROP_MALFORMED);
    } else {
      Writer out = node.beginControl(ANSWER).u32(number).u8(path.size());
      path.forEach(out::u48);
      node.sendControl(addressOf(path.get(place - 1)));
    }
  }

  private long addressOf(long neighbour) {
    return links.get().stream()
        .filter(link -> link.node() == neighbour)
        .filter(link -> node.linkStatus(LinkAddress.link(link.address())).hasCarrier())
        .max(Comparator.comparingDouble(NeighbourLink::deliveryIn))
        .map(NeighbourLink::address)
        .orElse(neighbour);
  }
}
