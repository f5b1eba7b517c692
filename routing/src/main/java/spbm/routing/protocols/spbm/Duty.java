package spbm.routing.protocols.spbm;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.routing.membership.Targets;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.node.Timers;
import spbm.routing.parameters.Parameters;
import spbm.routing.repair.FlowState;

/** What this node is to do about one frame that it received, and when. Reusable. */
final class Duty {
  final Targets targets = new Targets();
  final Timers.Timer timer;

  /** The neighbour that the packet must not go back to. */
  @Nullable Adjacency upstream;

  @Nullable FlowState flow;
  long sender;
  long key;
  int receipt;
  boolean released;
  boolean wantsAnswer;

  Duty(Timers timers, Consumer<Duty> onDue) {
    timer = timers.create(() -> onDue.accept(this));
  }

  boolean isStream() {
    return flow != null && flow.isStream();
  }

  /** The frame times that a relay of a cover waits: it hears others meanwhile, and does less. */
  float coverWaitFrames(Plan plan, float random) {
    float jitter = isStream() ? Parameters.STREAM_JITTER_FRAMES : Parameters.LONE_JITTER_FRAMES;
    // Unicasts wait longest, since another relay's broadcast may yet spare them.
    return jitter * (random + (plan.broadcastLinks == 0 ? 1 : 0));
  }
}
