package spbm.routing.geographic;

import spbm.routing.wire.Writer;

/** The message that a {@link GeographicForwarder} is finding a way for: data or control. */
public interface RoutedMessage {
  /** Sends one copy, with a route that {@link Destinations#read} reads at the next hop. */
  void send(long nextHop, Writer route);

  /**
   * Offers a destination that no node around gets closer to. Return true to take it over, as the
   * node nearest to a point or to an empty square may; otherwise it is counted as dropped. The
   * forwarder and its list are in use during this call: note the destination, and act afterwards.
   */
  default boolean takesOver(Destination destination) {
    return false;
  }
}
