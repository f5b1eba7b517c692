package spbm.routing.node;

/** The order in which waiting frames get the air. */
public enum Priority {
  CONTROL,
  VOICE,
  BULK;

  /** Class selector 5 and above, which includes expedited forwarding, count as voice. */
  public static Priority ofDscp(int dscp) {
    return dscp >= 40 ? VOICE : BULK;
  }
}
