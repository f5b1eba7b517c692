package spbm.routing.node;

/** The kind of link behind an interface, as its driver tells it: this sets a frame's fixed cost. */
public enum LinkType {
  /** 802.11b, and whatever is not known. */
  DSSS,
  /** 802.11a, g or n. */
  OFDM,
  /** 802.11ah. */
  HALOW,
  /** Ethernet or a tunnel. */
  WIRED
}
