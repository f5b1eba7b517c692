package spbm.routing.geo;

/**
 * A square of the quad-tree, packed into an int: a leading 1 bit, then two bits for each step down
 * from the root (east, north). A square's depth counts from the root; the paper's level is {@link
 * Area#levels()} minus that.
 */
public final class Square {
  public static final int ROOT = 1;
  public static final int MAX_DEPTH = 15;

  /** The paper's quadrant numbers: 1 north-west, 2 south-west, 3 south-east, 4 north-east. */
  private static final String QUADRANT_NAMES = "2134";

  private Square() {}

  public static boolean isValid(int square, int maxDepth) {
    return square > 0 && Integer.numberOfLeadingZeros(square) % 2 == 1 && depth(square) <= maxDepth;
  }

  /** The square of that depth which holds the position. */
  public static int at(long position, int depth) {
    int square = ROOT;
    for (int bit = 15; bit > 15 - depth; bit--) {
      square =
          child(square, (Position.x(position) >> bit & 1) << 1 | Position.y(position) >> bit & 1);
    }
    return square;
  }

  public static int depth(int square) {
    return (31 - Integer.numberOfLeadingZeros(square)) / 2;
  }

  public static int parent(int square) {
    return square >>> 2;
  }

  /** The child with an index from 0 to 3. */
  public static int child(int square, int index) {
    return square << 2 | index;
  }

  /** Whether {@code inner} is {@code outer} or lies within it. */
  public static boolean encloses(int outer, int inner) {
    int steps = depth(inner) - depth(outer);
    return steps >= 0 && inner >>> 2 * steps == outer;
  }

  public static boolean holds(int square, long position) {
    return position != Position.NONE && at(position, depth(square)) == square;
  }

  public static int sideUnits(int square) {
    return Position.UNITS >> depth(square);
  }

  public static long southWest(int square) {
    int x = 0;
    int y = 0;
    for (int step = depth(square) - 1; step >= 0; step--) {
      x = x << 1 | square >> 2 * step + 1 & 1;
      y = y << 1 | square >> 2 * step & 1;
    }
    return Position.of(x * sideUnits(square), y * sideUnits(square));
  }

  public static long centre(int square) {
    int half = sideUnits(square) / 2;
    return southWest(square) + Position.of(half, half);
  }

  /** The point of the square that is closest to a position. */
  public static long nearestPoint(int square, long position) {
    long corner = southWest(square);
    int last = sideUnits(square) - 1;
    return Position.of(
        clamp(Position.x(position), Position.x(corner), last),
        clamp(Position.y(position), Position.y(corner), last));
  }

  /** The paper's name, such as {@code 442}; the root is {@code all}. */
  public static String name(int square) {
    StringBuilder name = new StringBuilder();
    for (int step = depth(square) - 1; step >= 0; step--) {
      name.append(QUADRANT_NAMES.charAt(square >> 2 * step & 3));
    }
    return square == ROOT ? "all" : name.toString();
  }

  public static int parse(String name) {
    int square = ROOT;
    for (char quadrant : name.toCharArray()) {
      int index = QUADRANT_NAMES.indexOf(quadrant);
      if (index < 0 || depth(square) == MAX_DEPTH) {
        throw new IllegalArgumentException("not a square: " + name);
      }
      square = child(square, index);
    }
    return square;
  }

  private static int clamp(int value, int first, int span) {
    return Math.max(first, Math.min(first + span, value));
  }
}
