package spbm.routing.neighbours;

import java.util.Arrays;

/** Who was heard sending one packet, and so how likely each neighbour is to have it. Reusable. */
public final class Overheard {
  /** Further senders would add next to nothing to what these show. */
  private static final int MAX_SENDERS = 12;

  private Adjacency[] senders = new Adjacency[2];
  private int count;
  private int broadcasts;
  private long fingerprint;

  public Overheard clear() {
    count = 0;
    broadcasts = 0;
    fingerprint = 0;
    return this;
  }

  public void add(Adjacency sender, boolean broadcast) {
    if (count < MAX_SENDERS) {
      broadcasts |= broadcast ? 1 << count : 0;
      senders = count < senders.length ? senders : Arrays.copyOf(senders, MAX_SENDERS);
      senders[count++] = sender;
      long mixed = (2 * sender.address() + (broadcast ? 1 : 0)) * 0x9e3779b97f4a7c15L;
      fingerprint += mixed ^ mixed >>> 29;
    }
  }

  /** The same for the same senders, in any order. */
  public long fingerprint() {
    return fingerprint;
  }

  /** The chance that a neighbour lacks the packet, by what its hellos say of those senders. */
  public float missedBy(Adjacency neighbour, int bytes) {
    float missed = 1;
    for (int i = 0; i < count; i++) {
      Adjacency sender = senders[i];
      if (sender.tag == neighbour.tag) {
        return 0;
      } else if ((broadcasts >> i & 1) != 0 && sender.link() == neighbour.link()) {
        missed *= 1 - Airtime.survival(neighbour.links.deliveryFrom(sender.tag), bytes);
      }
    }
    return missed;
  }
}
