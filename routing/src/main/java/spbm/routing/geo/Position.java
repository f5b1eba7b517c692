package spbm.routing.geo;

/**
 * A point in 16-bit virtual coordinates, packed into a long so that passing one allocates nothing.
 */
public final class Position {
  /** The position of a node that does not know where it is. */
  public static final long NONE = -1;

  public static final int UNITS = 1 << 16;

  /** Both coordinates of {@code area.origin}: a third of the way into its square at every level. */
  public static final int ORIGIN = 0x5555;

  private Position() {}

  /** x grows eastward and y northward, each from 0 to 65,535. */
  public static long of(int x, int y) {
    return (long) (x & 0xffff) << 16 | (y & 0xffff);
  }

  public static int x(long position) {
    return (int) (position >>> 16) & 0xffff;
  }

  public static int y(long position) {
    return (int) position & 0xffff;
  }

  public static long distanceSquared(long a, long b) {
    long dx = x(a) - x(b);
    long dy = y(a) - y(b);
    return dx * dx + dy * dy;
  }

  /** {@code 1a2b 3c4d}, or {@code none}. */
  public static String format(long position) {
    return position == NONE ? "none" : String.format("%04x %04x", x(position), y(position));
  }
}
