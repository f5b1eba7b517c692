package spbm.routing.repair;

/**
 * What a sender says about the gaps in a flow before this packet. The order is the number on the
 * air.
 */
public enum GapNotice {
  /** It knows of none, so whoever finds one should ask. */
  NONE,
  /** It is asking for packets itself, and will pass them on. */
  PENDING,
  /** The flow is being thinned, so asking is in vain. */
  THINNED;

  private static final GapNotice[] ALL = values();

  public static GapNotice of(int number) {
    return ALL[Math.min(number, ALL.length - 1)];
  }
}
