package spbm.routing.link;

import java.util.List;
import spbm.routing.settings.Setting;

/** The settings of the send queue. */
public final class LinkSettings {
  public static final Setting<Integer> QUEUE_PACKETS =
      Setting.integer(
          "link.queue_packets",
          512,
          1,
          4096,
          "the most messages that wait for the radio, in each of control, voice and bulk");
  public static final Setting<Double> QUEUE_WAIT =
      Setting.seconds(
          "link.queue_wait",
          2,
          "the longest wait for the radio, seconds; voice waits a quarter of it");

  public static final List<Setting<?>> ALL = List.of(QUEUE_PACKETS, QUEUE_WAIT);

  private LinkSettings() {}
}
