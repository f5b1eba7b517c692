package spbm.routing.protocols.cbf;

import spbm.routing.geo.Position;

/**
 * A destination, and how a packet is being steered to it. The destination is a piece of the
 * membership: a leading member and a tier.
 */
final class Aim {
  /** A packet's course changes only from earlier to later, so every change ends a contest. */
  enum Course {
    /** Towards where the leader was when it sent a version of its claim. */
    POSITION,
    /** Down the hop distances that the leader's claim left behind. */
    HOPS,
    /** The packet has reached the piece. */
    ARRIVED
  }

  int member;
  int tier;
  Course course = Course.POSITION;
  int version;
  long position = Position.NONE;

  void copyFrom(Aim other) {
    member = other.member;
    tier = other.tier;
    course = other.course;
    version = other.version;
    position = other.position;
  }

  /** Positive if this one replaces the other, and zero if both steer alike. */
  int compare(Aim other) {
    if (course != other.course || course != Course.POSITION) {
      return course.compareTo(other.course);
    }
    return (byte) (version - other.version);
  }
}
