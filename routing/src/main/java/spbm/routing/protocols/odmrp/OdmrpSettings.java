package spbm.routing.protocols.odmrp;

import java.util.List;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;

/** ODMRP's timers. */
final class OdmrpSettings {
  static final Setting<Double> REFRESH_INTERVAL =
      Setting.seconds("odmrp.refresh_interval", 3, "time between a sender's join queries, seconds");
  static final Setting<Double> FORWARDER_LIFETIME =
      Setting.number(
          "odmrp.forwarder_lifetime",
          3,
          1,
          100,
          "refresh intervals for which a node stays in the forwarding group");
  static final Setting<Double> REPLY_DELAY =
      Setting.seconds(
          "odmrp.reply_delay", 0.05, "a member answers a query after once to twice this, seconds");
  static final Setting<Double> ACK_TIMEOUT =
      Setting.seconds(
          "odmrp.ack_timeout", 0.025, "the wait for a join reply's acknowledgement, seconds");
  static final Setting<Integer> REPLY_TRIES =
      Setting.integer("odmrp.reply_tries", 3, 1, 10, "how often a join reply goes to one next hop");
  static final Setting<Double> SETUP_TIME =
      Setting.number(
          "odmrp.setup_time", 0.3, 0, 60, "how long a new sender floods its packets, seconds");
  static final Setting<Double> JITTER =
      Setting.number("odmrp.jitter", 0.01, 0, 1, "the longest wait before a repeat, seconds");

  static final List<Setting<?>> ALL =
      List.of(
          REFRESH_INTERVAL,
          FORWARDER_LIFETIME,
          REPLY_DELAY,
          ACK_TIMEOUT,
          REPLY_TRIES,
          SETUP_TIME,
          JITTER);

  private OdmrpSettings() {}

  static long forwarderLifetimeNanos(Settings settings) {
    return Math.round(settings.nanos(REFRESH_INTERVAL) * settings.get(FORWARDER_LIFETIME));
  }
}
