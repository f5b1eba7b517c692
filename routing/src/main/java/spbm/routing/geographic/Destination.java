package spbm.routing.geographic;

import spbm.routing.geo.Position;
import spbm.routing.geo.Square;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * One place that a message is bound for: a square, a point or a node. It is reused, so keep no
 * reference to one beyond the call that handed it over.
 *
 * <pre>
 * | kind (2 bits) | W | 0 | tag length (4 bits) | place ... | tag ... | walk, when W is set ...
 * </pre>
 *
 * <p>The place is, by kind: 0 a square (4 bytes), 1 a position (4), 2 a node in range (6), 3 a node
 * and its position (10). The tag, of up to 8 bytes, belongs to the protocol.
 */
public final class Destination {
  /** The order is the number on the air. */
  public enum Kind {
    SQUARE,
    POINT,
    /** A node that should be in range. */
    NEIGHBOUR,
    /** A node and where it was last known to be. */
    NODE
  }

  private static final Kind[] KINDS = Kind.values();
  private static final int WALKING = 0x20;
  private static final int RESERVED = 0x10;

  final Walk walk = new Walk();
  long nextHop = NodeId.NONE;
  private Kind kind = Kind.SQUARE;
  private int square;
  private long point = Position.NONE;
  private long node = NodeId.NONE;
  private long tag;

  public Destination setSquare(int square) {
    return set(Kind.SQUARE, square, Position.NONE, NodeId.NONE);
  }

  public Destination setPoint(long position) {
    return set(Kind.POINT, 0, position, NodeId.NONE);
  }

  /** Without a position, the node is taken to be in range. */
  public Destination setNode(long id, long position) {
    return set(position == Position.NONE ? Kind.NEIGHBOUR : Kind.NODE, 0, position, id);
  }

  /** Attaches the protocol's own data. Leading zero bytes cost nothing on the air. */
  public Destination setTag(long value) {
    tag = value;
    return this;
  }

  /** Copies all, the state of a walk included. */
  public Destination copyFrom(Destination other) {
    set(other.kind, other.square, other.point, other.node).setTag(other.tag);
    walk.copyFrom(other.walk);
    return this;
  }

  public Kind kind() {
    return kind;
  }

  /** The square, or 0 for another kind. */
  public int square() {
    return square;
  }

  /** The point or the node's position, or none. */
  public long point() {
    return point;
  }

  /** The node's ID, or {@code NodeId.NONE} for another kind. */
  public long node() {
    return node;
  }

  /** Where the present walk began, which is the nearest that it has been; none without a walk. */
  public long walkEntry() {
    return walk.active ? walk.entry : Position.NONE;
  }

  public long tag() {
    return tag;
  }

  /** Whether a node with that ID and position is this node, or stands in this square. */
  public boolean includes(long id, long position) {
    return switch (kind) {
      case SQUARE -> Square.holds(square, position);
      case POINT -> position == point;
      case NEIGHBOUR, NODE -> id == node;
    };
  }

  /** The destination's point that is closest to a position; none for a neighbour. */
  public long nearestPoint(long position) {
    return kind == Kind.SQUARE ? Square.nearestPoint(square, position) : point;
  }

  long distanceSquared(long position) {
    return Position.distanceSquared(position, nearestPoint(position));
  }

  long centre() {
    return kind == Kind.SQUARE ? Square.centre(square) : point;
  }

  public void write(Writer out) {
    int tagBytes = (71 - Long.numberOfLeadingZeros(tag)) / 8;
    out.u8(kind.ordinal() << 6 | (walk.active ? WALKING : 0) | tagBytes);
    switch (kind) {
      case SQUARE -> out.u32(square);
      case POINT -> out.u32(point);
      case NEIGHBOUR -> out.u48(node);
      case NODE -> out.u48(node).u32(point);
    }
    for (int i = tagBytes - 1; i >= 0; i--) {
      out.u8((int) (tag >>> 8 * i) & 0xff);
    }
    if (walk.active) {
      walk.write(out);
    }
  }

  /** Fails the reader if the bytes are no destination. */
  public void read(Reader in, int maxDepth) {
    int first = in.u8();
    switch (KINDS[first >> 6]) {
      case SQUARE -> setSquare(in.i32());
      case POINT -> setPoint(in.u32());
      case NEIGHBOUR -> setNode(in.u48(), Position.NONE);
      case NODE -> setNode(in.u48(), in.u32());
    }
    int tagBytes = first & 0xf;
    for (int i = 0; i < tagBytes; i++) {
      tag = tag << 8 | in.u8();
    }
    if ((first & WALKING) != 0) {
      walk.read(in);
    }
    if ((first & RESERVED) != 0
        || tagBytes > Long.BYTES
        || node == NodeId.BROADCAST
        || (kind == Kind.SQUARE && !Square.isValid(square, maxDepth))) {
      in.fail();
    }
  }

  @Override
  public String toString() {
    return switch (kind) {
      case SQUARE -> "square " + Square.name(square);
      case POINT -> "point " + Position.format(point);
      case NEIGHBOUR, NODE -> "node " + NodeId.format(node);
    };
  }

  private Destination set(Kind newKind, int newSquare, long newPoint, long newNode) {
    kind = newKind;
    square = newSquare;
    point = newPoint;
    node = newNode;
    tag = 0;
    walk.active = false;
    return this;
  }
}
