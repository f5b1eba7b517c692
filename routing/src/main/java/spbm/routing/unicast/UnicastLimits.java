package spbm.routing.unicast;

import static spbm.routing.node.Timers.MILLISECOND;
import static spbm.routing.node.Timers.SECOND;

/** The times and sizes of unicast, each with its reason. */
final class UnicastLimits {
  /** An owner leaves an address's group this long after the last packet or question for it. */
  static final long JOINED_NANOS = 30 * SECOND;

  /** A sender relies on that for less, since its last packets may have been lost. */
  static final long TRUSTED_NANOS = 20 * SECOND;

  /** An address from which nothing has come for this long is asked for again: it may have moved. */
  static final long SILENT_NANOS = 30 * SECOND;

  /** How long a packet waits for its address to be found: as long as Linux lets it wait for ARP. */
  static final long HOLD_NANOS = 3 * SECOND;

  /** A Router does not announce a new member, so it is asked this often while packets wait. */
  static final long POLL_NANOS = 10 * MILLISECOND;

  /** The gap between the questions for one address starts at a large mesh's round trip. */
  static final long FIRST_GAP_NANOS = 500 * MILLISECOND;

  /** After a claim its join gets this long to arrive. To ask sooner would only hold it up. */
  static final long JOIN_SPREADS_NANOS = 2 * SECOND;

  /** It doubles up to this, which is then how long a node that comes up stays unfound. */
  static final long LONGEST_GAP_NANOS = 8 * SECOND;

  /** An owner asks its host this often whether it still has an address. That costs no airtime. */
  static final long PROBE_NANOS = SECOND;

  static final int MISSED_PROBES = 3;

  /** Two claims that are further apart than this mean that the address has moved. */
  static final long RIVALRY_NANOS = 3 * SECOND;

  /** Longer than {@link #SILENT_NANOS}, so that the warning stays while the address is in use. */
  static final long WARNING_NANOS = 60 * SECOND;

  /** Every node relays each address message, so a node sends a burst and then four a second. */
  static final int MESSAGE_BURST = 8;

  static final long MESSAGE_NANOS = 250 * MILLISECOND;

  /** Those that only ask for addresses which nobody has ever claimed are rarer still. */
  static final long SEARCH_NANOS = SECOND;

  /** Of claims, and of questions. A full message of IPv6 addresses fits one frame. */
  static final int ADDRESSES_PER_MESSAGE = 32;

  /** Each takes one of the 4,096 membership bits, and draws the groups that share it. */
  static final int MAX_OWN = 256;

  static final int MAX_CLAIMED = 4096;
  static final int MAX_UNCLAIMED = 256;
  static final int MAX_WARNINGS = 8;

  /** What may wait: for one address, for all unclaimed ones, and for all claimed ones. */
  static final int HELD_BYTES_EACH = 128 << 10;

  static final int HELD_BYTES_UNCLAIMED = 256 << 10;
  static final int HELD_BYTES_CLAIMED = 1 << 20;

  private UnicastLimits() {}
}
