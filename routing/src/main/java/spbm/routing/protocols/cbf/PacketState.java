package spbm.routing.protocols.cbf;

import java.util.ArrayList;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.Timers;
import spbm.routing.wire.DataPacket;

/** What one node remembers of one packet: its legs, and the packet itself while it may be sent. */
final class PacketState {
  final ArrayList<Leg> legs = new ArrayList<>();
  final Timers.Timer timer;
  long key;
  long origin;
  int epoch;
  int sequence;
  @Nullable DataPacket packet;

  PacketState(Timers timers, Consumer<PacketState> onDue) {
    timer = timers.create(() -> onDue.accept(this));
  }

  /** The packet, which is held while any leg contends with it or holds it. */
  DataPacket held() {
    return Objects.requireNonNull(packet);
  }

  long nextDueNanos() {
    long due = Timers.NEVER;
    for (int i = 0; i < legs.size(); i++) {
      due = Math.min(due, legs.get(i).dueNanos);
    }
    return due;
  }
}
