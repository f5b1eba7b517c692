package spbm.routing.protocols.spbm;

import org.jspecify.annotations.Nullable;
import spbm.routing.link.LinkSettings;
import spbm.routing.neighbours.AirBudget;
import spbm.routing.neighbours.Airtime;
import spbm.routing.node.LinkType;
import spbm.routing.node.Node;
import spbm.routing.node.Priority;
import spbm.routing.parameters.Parameters;
import spbm.routing.repair.FlowState;
import spbm.routing.wire.DataPacket;

/**
 * Thins a stream that the air cannot take. A queue that never drains only makes every packet late,
 * and a full channel destroys voice whatever the order of the queues. Bursts pass whole.
 */
final class Admission {
  private final Node node;
  private final AirBudget besideVoice;
  private final long burstNanos;
  private final long[] drainedNanos;
  private final long[] overloadedUntilNanos;
  private final long[] voiceUntilNanos;

  Admission(Node node) {
    this.node = node;
    besideVoice = new AirBudget(node, Parameters.BULK_SHARE, Parameters.BULK_BURST_NANOS);
    // A queue that stands for longer than a message may wait holds no mere burst.
    burstNanos = node.settings().nanos(LinkSettings.QUEUE_WAIT);
    overloadedUntilNanos = new long[node.linkCount()];
    drainedNanos = new long[node.linkCount()];
    voiceUntilNanos = new long[node.linkCount()];
  }

  /** Notes a packet that is heard or sent on a link. */
  void onAir(DataPacket packet, int link) {
    if (isVoice(packet) && node.linkStatus(link).type() != LinkType.WIRED) {
      if (node.nowNanos() >= voiceUntilNanos[link]) {
        float frameMicros = Airtime.broadcastMicros(node, 1 << link, packet.ip().length());
        besideVoice.take(link, Parameters.VOICE_ONSET_FRAMES * frameMicros);
      }
      voiceUntilNanos[link] = node.nowNanos() + Parameters.VOICE_HOLD_NANOS;
    }
  }

  /** Whether a packet may go as planned. A refusal is counted. */
  boolean admits(DataPacket packet, Plan plan, @Nullable FlowState flow) {
    if (plan.size() == 0) {
      return true;
    }
    int link = plan.at(0).to.link();
    long now = node.nowNanos();
    onAir(packet, link);
    boolean standing = node.queueDelayNanos(link) >= Parameters.STANDING_QUEUE_NANOS;
    if (!standing && now >= overloadedUntilNanos[link]) {
      drainedNanos[link] = now;
    }
    boolean steady = flow != null && flow.runningNanos(now) > burstNanos;
    long patienceNanos = steady ? Parameters.STANDING_INTERVAL_NANOS : burstNanos;
    boolean overloaded = standing && now - drainedNanos[link] > patienceNanos;
    if (overloaded) {
      overloadedUntilNanos[link] = now + burstNanos;
    }
    boolean admitted =
        flow == null
            || flow.load(plan.micros) < Parameters.MODEST_LOAD
            || isVoice(packet)
            || (!overloaded
                && (now >= voiceUntilNanos[link] || besideVoice.take(link, harmMicros(plan))));
    if (!admitted) {
      node.count(SpbmCounter.DROP_OVERLOAD);
    }
    return admitted;
  }

  private static float harmMicros(Plan plan) {
    return plan.micros * Math.max(1, plan.micros / Parameters.LONG_PACKET_MICROS);
  }

  private static boolean isVoice(DataPacket packet) {
    return Priority.ofDscp(packet.ip().dscp()) == Priority.VOICE;
  }
}
