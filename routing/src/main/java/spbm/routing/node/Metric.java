package spbm.routing.node;

import java.util.Locale;

/** A counter's identity. Each part declares its own as one enum. Names are public and stay. */
public interface Metric {
  String name();

  String description();

  /** The name in {@code stats} and in the metrics. */
  default String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
