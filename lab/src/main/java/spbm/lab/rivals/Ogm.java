package spbm.lab.rivals;

import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * A reusable originator message of batman-adv. It is as long as the real one with its usual
 * options, and names its originator's groups in their room. The real one sends only changes, and
 * answers requests for what was missed, so this model learns of listeners sooner and for less.
 *
 * <pre>
 * 0     1       2          6            12         18   19      21                52, or more
 * | TTL | flags | sequence | originator | previous | TQ | count | groups, padding |
 * </pre>
 */
final class Ogm {
  /** Its transmitter heard it from its originator. */
  static final int DIRECT = 1;

  /** Repeated only so that its originator can count echoes. */
  static final int NOT_BEST = 2;

  static final int MAX_QUALITY = 255;

  /** The header (24), and the options for translation tables (16), multicast (8) and ARP (4). */
  private static final int LEAST_BYTES = 52;

  private static final int GROUPS_AT = 21;

  int ttl;
  int flags;
  int sequence;
  long originator;
  long previous;

  /** The transmit quality of the path so far. */
  int quality;

  /** The low 32 bits of each address, much as a multicast MAC address holds them. */
  int[] groups = {};

  boolean read(Reader in) {
    ttl = in.u8();
    flags = in.u8();
    sequence = in.i32();
    originator = in.u48();
    previous = in.u48();
    quality = in.u8();
    int count = in.u16();
    groups = count == groups.length ? groups : new int[count];
    for (int i = 0; i < count; i++) {
      groups[i] = in.i32();
    }
    in.skip(bytes() - GROUPS_AT - Integer.BYTES * count);
    return in.ok();
  }

  void write(Writer out) {
    int end = out.length() + bytes();
    out.u8(ttl).u8(flags).u32(sequence).u48(originator).u48(previous).u8(quality);
    out.u16(groups.length);
    for (int group : groups) {
      out.u32(group);
    }
    Rivals.padTo(out, end);
  }

  int bytes() {
    return Math.max(LEAST_BYTES, GROUPS_AT + Integer.BYTES * groups.length);
  }
}
