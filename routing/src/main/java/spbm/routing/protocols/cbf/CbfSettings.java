package spbm.routing.protocols.cbf;

import java.util.List;
import spbm.routing.settings.Setting;

/** The settings of contention-based forwarding. */
public final class CbfSettings {
  public static final Setting<Double> LONGEST_WAIT =
      Setting.number(
          "cbf.longest_wait",
          0.045,
          0.001,
          10,
          "how long a node with no progress waits before it forwards, seconds");
  public static final Setting<Double> ANSWER_MARGIN =
      Setting.number(
          "cbf.answer_margin",
          0.015,
          0.001,
          10,
          "how much longer than that a sender listens for a forwarder, seconds");
  public static final Setting<Integer> RETRIES =
      Setting.integer(
          "cbf.retries", 1, 0, 10, "further attempts after every neighbour was asked in vain");
  public static final Setting<Double> BROADCAST_RATE =
      Setting.number(
          "cbf.broadcast_rate", 1, 0.1, 100_000, "the rate at which the radio broadcasts, Mbit/s");

  public static final List<Setting<?>> ALL =
      List.of(LONGEST_WAIT, ANSWER_MARGIN, RETRIES, BROADCAST_RATE);

  private CbfSettings() {}
}
