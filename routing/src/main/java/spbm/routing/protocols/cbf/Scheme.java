package spbm.routing.protocols.cbf;

/** How the winner of a contention silences its rivals. */
public enum Scheme {
  /** Every node with progress contends, and falls silent when it hears the packet forwarded. */
  BASIC,
  /** Only the nodes of one zone contend at a time, and those hear each other. */
  AREA,
  /** Nodes contend with offers, and the holder hands the packet to one of them. */
  SELECT;

  /** How many attempts it takes to ask every neighbour once. */
  public int attemptsPerRound() {
    return this == AREA ? 3 : 1;
  }

  /** Whom an attempt asks. Retries ask everybody, since they follow a loss or precede recovery. */
  public Zone zone(int attempt, boolean leftFirst) {
    if (this != AREA || attempt >= attemptsPerRound()) {
      return Zone.ANYWHERE;
    } else if (attempt == 0) {
      return Zone.TRIANGLE;
    }
    return (attempt == 1) == leftFirst ? Zone.LEFT : Zone.RIGHT;
  }
}
