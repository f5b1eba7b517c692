package spbm.routing.neighbours;

import java.util.Arrays;
import java.util.List;
import spbm.routing.parameters.Parameters;

/**
 * One neighbour's links. Each of its hellos reports on only some, so the latest few are pieced
 * together, once a packet for every node needs them.
 */
public final class RemoteLinks {
  private static final int[] NONE = new int[0];

  /** The {@link LinkReport}s of each hello, the newest first. */
  private final int[][] hellos = new int[2 * Parameters.REPORT_UPDATES + 1][];

  /** One report for each node, in the order of the tags. */
  private int[] merged = NONE;

  private boolean isMerged;
  private List<Hello.Popular> popular = List.of();
  private int mtu;
  private int hubDegree;
  private int treeDegree;

  RemoteLinks() {
    clear();
  }

  /** Zero until it has said. */
  public int mtu() {
    return mtu;
  }

  public int size() {
    return reports().length;
  }

  public int tagAt(int index) {
    return LinkReport.tag(reports()[index]);
  }

  /** How many links it has in the spanning tree. */
  public int treeDegree() {
    reports();
    return treeDegree;
  }

  /** The share of a node's broadcasts that it gets on this link. */
  float deliveryFrom(int tag) {
    int report = reportOn(tag);
    return LinkReport.onThisLink(report) && LinkReport.weight(report) != LinkReport.NO_WEIGHT
        ? LinkReport.delivery(report)
        : 0;
  }

  /** How many of its neighbours have not joined a group; all, unless the group is popular there. */
  public int nonListeners(int groupBit) {
    for (int i = 0; i < popular.size(); i++) {
      if (popular.get(i).groupBit() == groupBit) {
        return popular.get(i).others();
      }
    }
    return Hello.MAX_REPORTS;
  }

  int hubDegree() {
    return hubDegree;
  }

  /** The report on the link to a node; zero, which says nothing, if there is none. */
  int reportOn(int tag) {
    int[] reports = reports();
    int low = 0;
    for (int count = reports.length; count > 1; count -= count / 2) {
      low += LinkReport.tag(reports[low + count / 2]) <= tag ? count / 2 : 0;
    }
    return low < reports.length && LinkReport.tag(reports[low]) == tag ? reports[low] : 0;
  }

  void add(Hello.Links hello) {
    System.arraycopy(hellos, 0, hellos, 1, hellos.length - 1);
    hellos[0] = hello.reports();
    isMerged = false;
    mtu = hello.mtu();
    hubDegree = hello.hubDegree();
    popular = hello.popular();
  }

  void clear() {
    Arrays.fill(hellos, NONE);
    isMerged = false;
    popular = List.of();
    mtu = 0;
  }

  int[] reports() {
    if (!isMerged) {
      isMerged = true;
      merge();
    }
    return merged;
  }

  /** The newest report on a node stands, and of several links to it the lightest. */
  private void merge() {
    int count = 0;
    for (int[] reports : hellos) {
      count += reports.length;
    }
    long[] sorted = new long[count];
    for (int age = 0; age < hellos.length; age++) {
      for (int report : hellos[age]) {
        long order = LinkReport.tag(report) << 9 | age << 6 | LinkReport.lightness(report);
        sorted[--count] =
            order << 32 | (age == 0 ? report : LinkReport.outOfTree(report)) & 0xffffffffL;
      }
    }
    Arrays.sort(sorted);
    merged = new int[sorted.length];
    treeDegree = 0;
    for (long each : sorted) {
      if (count == 0 || LinkReport.tag((int) each) != LinkReport.tag(merged[count - 1])) {
        merged[count++] = (int) each;
        treeDegree += LinkReport.isInTree((int) each) ? 1 : 0;
      }
    }
    // Only forged hellos name so many more nodes than one can hold.
    merged = Arrays.copyOf(merged, Math.min(count, 2 * Hello.MAX_REPORTS));
  }
}
