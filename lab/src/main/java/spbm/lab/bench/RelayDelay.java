package spbm.lab.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import spbm.common.FailureException;
import spbm.lab.testbed.FrameSocket;
import spbm.routing.wire.Bytes;

/**
 * The time from a datagram's going on the air to its relayed copy's, at 50 a second. The daemons
 * have seen no faster traffic, so their code is only as warm as it would be in the field.
 */
final class RelayDelay {
  private static final int PER_SECOND = 50;
  private static final int PAYLOAD_BYTES = 160;
  private static final int WARM_UP_SAMPLES = 5;

  private RelayDelay() {}

  static List<Figure> measure(BenchOptions plan) {
    List<Double> ourMicros = new ArrayList<>();
    List<Double> theirMicros = new ArrayList<>();
    try (Chain ours = Chain.ofSpbm(plan.daemonArguments());
        Chain theirs = Chain.ofPeer(plan.peer(), Chain.RELAY)) {
      ours.traffic().send(PER_SECOND, PAYLOAD_BYTES, WARM_UP_SAMPLES * plan.seconds());
      for (int round = 0; round < plan.rounds(); round++) {
        ourMicros.add(medianMicros(ours, plan.seconds()));
        if (theirs != null) {
          theirMicros.add(medianMicros(theirs, plan.seconds()));
        }
      }
    }
    return List.of(
        Figure.of("relay_delay", "us", ourMicros).against(BenchOptions.PEER_NAME, theirMicros));
  }

  private static double medianMicros(Chain chain, double seconds) {
    Map<Long, Long> sentNanos = new HashMap<>();
    List<Double> delays = new ArrayList<>();
    try (FrameSocket air = chain.testbed().capture().stampArrivals()) {
      chain.traffic().send(PER_SECOND, PAYLOAD_BYTES, seconds);
      air.takeStamped(
          (frame, nanos) -> {
            long number = numberIn(frame.bytes());
            if (number >= 0 && frame.sender() == Chain.SENDER) {
              sentNanos.putIfAbsent(number, nanos);
            } else if (frame.sender() == Chain.RELAY && sentNanos.containsKey(number)) {
              delays.add((nanos - sentNanos.remove(number)) / 1e3);
            }
          });
    }
    if (delays.isEmpty()) {
      throw new FailureException(
          "no relayed datagram could be read on the air; measure without a key");
    }
    return Figure.median(delays);
  }

  private static long numberIn(byte[] frame) {
    for (int at = 0; at + 2 * Long.BYTES <= frame.length; at++) {
      if (Bytes.i64(frame, at) == Traffic.MAGIC) {
        return Bytes.i64(frame, at + Long.BYTES);
      }
    }
    return -1;
  }
}
