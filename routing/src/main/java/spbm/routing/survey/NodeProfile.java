package spbm.routing.survey;

import java.util.List;
import spbm.routing.wire.GroupAddress;

/** What only a node's host knows of it. A text that is not known is empty. */
public record NodeProfile(String name, String release, List<GroupAddress> addresses) {
  /** In UTF-8. */
  public static final int MAX_TEXT_BYTES = 255;

  public static final NodeProfile UNKNOWN = new NodeProfile("", "", List.of());
}
