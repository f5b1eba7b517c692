package spbm.routing.survey;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spbm.routing.flows.FlowTable;
import spbm.routing.node.Counter;
import spbm.routing.node.LongMap;
import spbm.routing.node.NeighbourLink;
import spbm.routing.node.Node;
import spbm.routing.node.NodeMessages;
import spbm.routing.node.Timers;
import spbm.routing.node.TokenBucket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * The surveys in which this node takes part. Their messages go from neighbour to neighbour, beside
 * the Router, so they need no route and work under every protocol.
 *
 * <pre>
 *            0        4      5
 * question   | number | 0    | sender's ID 6 | round 1 | its cost to the asker 2 | tag 2 | ...
 * answers    | number | 1    | serial 1 | airtime spent 2, length 2, report | ...
 * receipt    | number | 2    | serial 1
 * </pre>
 */
public final class Surveys {
  public static final int TYPE = Frame.FIRST_NODE_TYPE + 2;

  static final long LIFETIME_NANOS = 8 * Timers.SECOND;

  /** Anyone can ask, so a node takes part at a rate. With the lifetime it bounds the table. */
  private static final int BURST = 16;

  private static final long SPACING_NANOS = 250 * Timers.MILLISECOND;

  private final Node node;
  private final Reporter reporter;
  private final Detour detour;
  private final TokenBucket allowance;
  private final LongMap<Branch> branches = new LongMap<>();
  private Supplier<NodeProfile> profile = () -> NodeProfile.UNKNOWN;
  private @Nullable Surveyor surveyor;

  /** The consumer makes the node a member of just these groups, beside its programs'. */
  public Surveys(
      Node node,
      NodeMessages messages,
      FlowTable flows,
      Supplier<List<NeighbourLink>> links,
      Consumer<List<GroupAddress>> groups) {
    this.node = node;
    reporter = new Reporter(node, () -> profile.get(), links, flows);
    detour = new Detour(node, messages, groups);
    allowance = new TokenBucket(node.timers(), BURST, SPACING_NANOS);
    node.counters().register(SurveyCounter.values());
    messages.register(Detour.QUESTION_TAG, (packet, fields) -> onDetour(packet.origin(), fields));
  }

  /** Names the source of this node's name, release and addresses. It must not block. */
  public void describeBy(Supplier<NodeProfile> source) {
    profile = source;
  }

  /** The way to ask. Advance the node's clock first, and ask for its next wake afterwards. */
  public Surveyor surveyor() {
    if (surveyor == null) {
      surveyor = new Surveyor(this);
    }
    return surveyor;
  }

  public void onFrame(Frame frame) {
    Reader in = frame.message();
    int number = in.i32();
    int kind = in.u8();
    if (kind > SurveySender.RECEIPT) {
      node.count(Counter.DROP_UNKNOWN_TYPE);
      return;
    } else if (kind == SurveySender.QUESTION) {
      onQuestion(frame, number, in);
    } else if (frame.broadcast()) {
      in.fail();
    } else {
      onParcel(frame.sender(), number, kind, in);
    }
    if (!in.ok()) {
      node.count(Counter.DROP_MALFORMED);
    }
  }

  /** A question has come as data. Only a node that the survey has missed answers it. */
  private void onDetour(long asker, Reader in) {
    int number = in.i32();
    if (!in.ok()) {
      node.count(Counter.DROP_MALFORMED);
    } else if (branches.get(number) == null) {
      Branch branch = join(number);
      if (branch != null) {
        Writer report = new Writer().u32(number);
        byte[] bytes = ReportFormat.write(branch.report(), node.area().fingerprint());
        detour.answer(asker, report.bytes(bytes, 0, bytes.length));
      }
    }
  }

  /** The radio could not deliver one of this node's own frames. */
  public void onFailed(Frame frame) {
    Reader in = frame.message();
    Branch branch = branches.get(in.i32());
    if (branch != null && in.u8() == SurveySender.ANSWERS) {
      branch.parcels.onFailed(in.u8());
    }
  }

  public int size() {
    return branches.size();
  }

  Branch begin(int number, Consumer<byte[]> reports) {
    return add(number, new Branch(reporter, number, reports));
  }

  Reporter reporter() {
    return reporter;
  }

  Detour detour() {
    return detour;
  }

  private void onQuestion(Frame frame, int number, Reader in) {
    Question question = Question.read(in);
    Branch branch = in.ok() ? join(number) : null;
    if (branch != null) {
      branch.onQuestion(frame.sender(), frame.position(), question);
    }
  }

  private void onParcel(long from, int number, int kind, Reader in) {
    int serial = in.u8();
    Branch branch = branches.get(number);
    if (branch == null || !in.ok()) {
      return;
    } else if (kind == SurveySender.RECEIPT) {
      branch.parcels.onReceipt(serial);
    } else {
      branch.onAnswers(from, serial, in);
    }
  }

  private @Nullable Branch join(int number) {
    Branch branch = branches.get(number);
    if (branch != null) {
      return branch;
    } else if (!allowance.take()) {
      node.count(SurveyCounter.SURVEYS_IGNORED);
      return null;
    }
    node.count(SurveyCounter.SURVEYS_ANSWERED);
    return add(number, new Branch(reporter, number, null));
  }

  private Branch add(int number, Branch branch) {
    branches.put(number, branch);
    Runnable end =
        () -> {
          branch.close();
          branches.remove(number);
        };
    node.timers().create(end).setIn(LIFETIME_NANOS);
    return branch;
  }
}
