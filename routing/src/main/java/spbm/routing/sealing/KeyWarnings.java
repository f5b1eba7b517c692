package spbm.routing.sealing;

import java.util.List;
import java.util.stream.Stream;
import spbm.routing.node.Timers;
import spbm.routing.wire.NodeId;

/** Remembers, for a while, a neighbour whose key does not match this node's. */
public final class KeyWarnings {
  private static final long LIFETIME_NANOS = 30 * Timers.SECOND;

  private final long[] senders = new long[Kind.values().length];
  private final long[] untilNanos = new long[senders.length];

  public enum Kind {
    OTHER_KEY("uses another key; put the same key file on every node"),
    NEIGHBOUR_OPEN("has no key; set security.key_file there too"),
    NEIGHBOUR_SEALED("uses a key and this node has none; set security.key_file here too");

    private final String text;

    Kind(String text) {
      this.text = text;
    }
  }

  /** Keeping the first sender keeps the warning's text steady, so that it is logged once. */
  public void note(Kind kind, long sender, long nowNanos) {
    int i = kind.ordinal();
    if (nowNanos >= untilNanos[i] || sender == senders[i]) {
      senders[i] = sender;
      untilNanos[i] = nowNanos + LIFETIME_NANOS;
    }
  }

  public List<String> lines(long nowNanos) {
    return Stream.of(Kind.values())
        .filter(kind -> nowNanos < untilNanos[kind.ordinal()])
        .map(kind -> "neighbour " + NodeId.format(senders[kind.ordinal()]) + " " + kind.text)
        .toList();
  }
}
