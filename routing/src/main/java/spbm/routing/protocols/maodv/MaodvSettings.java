package spbm.routing.protocols.maodv;

import java.util.List;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;

/** MAODV's timers. The defaults are those of Royer and Perkins, where they give one. */
final class MaodvSettings {
  static final Setting<Double> HELLO_INTERVAL =
      Setting.seconds("maodv.hello_interval", 1, "the longest silence of a tree node, seconds");
  static final Setting<Integer> ALLOWED_HELLO_LOSS =
      Setting.integer(
          "maodv.allowed_hello_loss", 2, 1, 100, "hellos in a row that a link may lose");
  static final Setting<Double> GROUP_HELLO_INTERVAL =
      Setting.seconds(
          "maodv.group_hello_interval", 5, "time between a leader's group hellos, seconds");
  static final Setting<Double> RETRANSMIT_TIME =
      Setting.seconds(
          "maodv.retransmit_time", 0.75, "the wait to hear upstream after a packet, seconds");
  static final Setting<Double> PRUNE_TIMEOUT =
      Setting.seconds(
          "maodv.prune_timeout", 3, "how long a relay waits for a lost branch, seconds");
  static final Setting<Double> DISCOVERY_TIMEOUT =
      Setting.seconds("maodv.discovery_timeout", 1, "the wait for a first route reply, seconds");
  static final Setting<Double> REPLY_WAIT =
      Setting.seconds("maodv.reply_wait", 0.1, "the wait for better route replies, seconds");
  static final Setting<Integer> REQUEST_RETRIES =
      Setting.integer("maodv.request_retries", 2, 0, 10, "repeats of an unanswered route request");
  static final Setting<Double> ROUTE_LIFETIME =
      Setting.seconds(
          "maodv.route_lifetime", 10, "how long a sender's unused route to a tree stays, seconds");
  static final Setting<Double> JITTER =
      Setting.number("maodv.jitter", 0.01, 0, 1, "the longest wait before a repeat, seconds");

  static final List<Setting<?>> ALL =
      List.of(
          HELLO_INTERVAL,
          ALLOWED_HELLO_LOSS,
          GROUP_HELLO_INTERVAL,
          RETRANSMIT_TIME,
          PRUNE_TIMEOUT,
          DISCOVERY_TIMEOUT,
          REPLY_WAIT,
          REQUEST_RETRIES,
          ROUTE_LIFETIME,
          JITTER);

  private MaodvSettings() {}

  /** The silence after which a link counts as broken. */
  static long helloLifeNanos(Settings settings) {
    return settings.nanos(HELLO_INTERVAL) * (settings.get(ALLOWED_HELLO_LOSS) + 1);
  }
}
