package spbm.routing.survey;

/**
 * The last that an asker knows of one node.
 *
 * @param ageNanos the time since it answered, or since a neighbour said that it hears it
 */
public record Sighting(NodeReport report, State state, long ageNanos) {
  /** What the latest survey showed. */
  public enum State {
    /** It answered. */
    UP,
    /** Its neighbours hear it, but it did not answer, as release 1.0 never does. */
    SILENT,
    GONE
  }
}
