package spbm.routing.parameters;

import java.util.List;
import spbm.routing.settings.Setting;

/** What users may set. */
public final class SpbmSettings {
  public static final Setting<Double> UPDATE_INTERVAL =
      Setting.number(
          "spbm.update_interval",
          3,
          0.05,
          60,
          "seconds between a node's periodic updates; the same on every node");

  /** The default outlasts two updates, whose summaries may be the first news of a packet. */
  public static final Setting<Double> REPAIR_WINDOW =
      Setting.number(
          "spbm.repair_window",
          7,
          0,
          60,
          "seconds for which a packet is still sent to a neighbour that missed it");

  private static final Setting<Integer> BROADCAST_FROM =
      Setting.integer(
          "spbm.broadcast_from",
          2,
          2,
          1000,
          "has no effect: airtime decides between one broadcast and several unicasts");

  public static final List<Setting<?>> ALL =
      List.of(UPDATE_INTERVAL, REPAIR_WINDOW, BROADCAST_FROM);

  private SpbmSettings() {}
}
