package spbm.routing.neighbours;

/**
 * One entry of a hello, packed into an int: how its sender stands to one of its neighbours.
 *
 * <pre>
 * | tag:20 | this link:1 | in tree:1 | delivery:3 | sender is the hub:1 | weight:6 |
 * </pre>
 */
public final class LinkReport {
  /** The weight of a link that does not work both ways. */
  static final int NO_WEIGHT = 0;

  static final int MAX_WEIGHT = 63;
  static final int HUB = 1 << 6;

  private static final int THIS_LINK = 1 << 11;
  private static final int IN_TREE = 1 << 10;
  private static final float[] DELIVERY = {0.25f, 0.5f, 0.65f, 0.78f, 0.87f, 0.93f, 0.97f, 0.99f};

  private LinkReport() {}

  /** The 20 bits that name a node among its neighbours and theirs. */
  public static int tagOf(long nodeId) {
    return Greeting.tagOf(nodeId) & 0xfffff;
  }

  /** The rank is a weight, with {@link #HUB} if the sender is the link's hub. */
  static int of(int tag, boolean thisLink, boolean inTree, float delivery, int rank) {
    int level = 0;
    while (level < 7 && delivery > (DELIVERY[level] + DELIVERY[level + 1]) / 2) {
      level++;
    }
    return tag << 12 | (thisLink ? THIS_LINK : 0) | (inTree ? IN_TREE : 0) | level << 7 | rank;
  }

  public static int tag(int report) {
    return report >>> 12;
  }

  /** Whether the neighbour is on the link that the hello came by. */
  static boolean onThisLink(int report) {
    return (report & THIS_LINK) != 0;
  }

  static boolean isInTree(int report) {
    return (report & IN_TREE) != 0;
  }

  /** The share of the neighbour's broadcasts that the hello's sender gets. */
  static float delivery(int report) {
    return DELIVERY[report >> 7 & 7];
  }

  static int weight(int report) {
    return report & MAX_WEIGHT;
  }

  /** Six bits that put lighter links first, and one that does not work last. */
  static int lightness(int report) {
    return weight(report) - 1 & MAX_WEIGHT;
  }

  static int outOfTree(int report) {
    return report & ~IN_TREE;
  }

  static int rank(int report) {
    return report & (HUB | MAX_WEIGHT);
  }
}
