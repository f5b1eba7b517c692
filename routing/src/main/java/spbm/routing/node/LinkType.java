package spbm.routing.node;

/** The kind of link behind an interface, as its driver tells it: this sets a frame's fixed cost. */
public enum LinkType {
  /** 802.11b, and whatever is not known. */
  DSSS(1000, 192_000),
  /** 802.11a, g or n. */
  OFDM(6000, 36_000),
  /** 802.11ah. */
  HALOW(650, 240_000),
  /** Ethernet or a tunnel. */
  WIRED(100_000, 0);

  final int slowestKbit;
  final int preambleNanos;

  LinkType(int slowestKbit, int preambleNanos) {
    this.slowestKbit = slowestKbit;
    this.preambleNanos = preambleNanos;
  }
}
