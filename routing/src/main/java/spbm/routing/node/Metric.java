package spbm.routing.node;

import java.util.Locale;

/** A counter's identity. Each part declares its own as one enum. Names are public and stay. */
public interface Metric {
  String name();

  String description();

  /** Whether it is a level, such as a size or a worst time, rather than a count of events. */
  default boolean isGauge() {
    return false;
  }

  /** The name in {@code stats} and in the metrics. */
  default String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
