package spbm.routing.survey;

import spbm.routing.node.AirEstimate;
import spbm.routing.node.Node;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/** Sends one survey's messages to neighbours, and reckons up their airtime. */
final class SurveySender {
  static final int QUESTION = 0;
  static final int ANSWERS = 1;
  static final int RECEIPT = 2;

  /** A radio tries a unicast this often, unseen and at falling rates, before it gives up. */
  private static final int RADIO_TRIES = 7;

  /** The further tries that a unicast needs because answers crowd together. */
  private static final double COLLISIONS = 0.35;

  /** Beyond these, a link's measure is doubtful, and a parcel that is lost is counted anyway. */
  private static final int MOST_CHARGED_TRIES = 4;

  private static final int HEADER_BYTES = 13;

  private final Node node;
  private final int number;
  private long spentNanos;

  SurveySender(Node node, int number) {
    this.node = node;
    this.number = number;
  }

  /** The airtime of one broadcast on the interface that leads to that address. */
  static long slowNanos(Node node, long to, int fieldBytes) {
    long broadcast = LinkAddress.broadcast(LinkAddress.link(to));
    return AirEstimate.nanos(node, broadcast, HEADER_BYTES + fieldBytes);
  }

  /** The airtime of a unicast that the radio gives up. */
  static long wastedNanos(Node node, long to, int fieldBytes) {
    return RADIO_TRIES * slowNanos(node, to, fieldBytes);
  }

  void send(long to, int kind, Writer fields) {
    node.beginControl(Surveys.TYPE).u32(number).u8(kind).bytes(fields);
    node.count(SurveyCounter.SURVEY_FRAMES_SENT);
    node.sendControl(to);
  }

  /** Counts a message over a link that needs so many tries on quiet air. */
  void charge(long to, int fieldBytes, double linkTries) {
    boolean broadcast = LinkAddress.mac(to) == NodeId.BROADCAST;
    double tries = broadcast ? 1 : Math.min(MOST_CHARGED_TRIES, COLLISIONS + linkTries);
    spentNanos += (long) (tries * AirEstimate.nanos(node, to, HEADER_BYTES + fieldBytes));
  }

  void addSpent(long nanos) {
    spentNanos += nanos;
  }

  /** The airtime since the last call. */
  long takeSpentNanos() {
    long taken = spentNanos;
    spentNanos = 0;
    return taken;
  }
}
