package spbm.routing.protocols.cbf;

import spbm.routing.membership.Tiers;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * What a sender says about one destination of a packet. A data route and a notice are both lists of
 * these.
 *
 * <pre>
 * 0                                 1      2        6
 * | 0 | 0 | R | course:2 | role:3   | tier | member | course 0: version, position; course 1: hops
 * </pre>
 *
 * <p>R marks a request that is not the sender's first. Course 0 steers by the member's position (a
 * byte of version and 4 of position), course 1 by the sender's hop distance (a byte, 255 for none),
 * and course 2, which adds nothing, says with role 4 that the packet has arrived.
 *
 * <p>Role 0 asks anyone to contend, and in a notice is the paper's request to forward. Roles 1, 2
 * and 3 ask the triangle, the left area and the right area. Role 4 confirms that the packet has got
 * this far, 5 offers to take it (the paper's clear to forward), and 6 hands it to a unicast's
 * addressee.
 */
final class DestinationEntry {
  /** Up to here a role is a {@link Zone}, whose nodes are asked to forward. */
  static final int LAST_ZONE = 3;

  /** The packet has got as near as the sender, or nearer. */
  static final int CONFIRM = 4;

  /** The sender would forward: the paper's "clear to forward". */
  static final int OFFER = 5;

  /** The addressee is to forward. */
  static final int HAND_OVER = 6;

  private static final int REPEATED = 0x20;
  private static final Zone[] ZONES = Zone.values();
  private static final Aim.Course[] COURSES = Aim.Course.values();

  final Aim aim = new Aim();
  int role;

  /** Whether the sender has asked before, and heard nothing. */
  boolean repeated;

  /** The sender's own distance, on the course by hops. */
  int hops;

  static void write(Writer out, int role, boolean repeated, Aim aim, int hops) {
    out.u8((repeated ? REPEATED : 0) | aim.course.ordinal() << 3 | role)
        .u8(aim.tier)
        .u32(aim.member);
    if (aim.course == Aim.Course.POSITION) {
      out.u8(aim.version).u32(aim.position);
    } else if (aim.course == Aim.Course.HOPS) {
      out.u8(hops);
    }
  }

  /** Whether the bytes are one or more whole claims. */
  boolean isList(Reader in) {
    boolean fits = in.remaining() <= DataPacket.MAX_ROUTE_BYTES;
    do {
      read(in);
    } while (fits && in.remaining() > 0);
    return fits && in.ok();
  }

  /** Fails the reader if the bytes are no claim. */
  void read(Reader in) {
    int first = in.u8();
    int course = (first & ~REPEATED) >> 3;
    role = first & 7;
    repeated = (first & REPEATED) != 0;
    aim.tier = in.u8();
    aim.member = in.i32();
    if (course >= COURSES.length
        || role > HAND_OVER
        || aim.tier <= Tiers.MESH_TIER
        || aim.tier > Tiers.NODE_TIER) {
      in.fail();
      return;
    }
    aim.course = COURSES[course];
    if (aim.course == Aim.Course.POSITION) {
      aim.version = in.u8();
      aim.position = in.u32();
    } else if (aim.course == Aim.Course.HOPS) {
      hops = in.u8();
    } else if (role != CONFIRM) {
      in.fail();
    }
  }

  Zone zone() {
    return ZONES[role];
  }
}
