package spbm.routing.neighbours;

import java.util.Arrays;
import java.util.List;
import spbm.routing.node.LongMap;
import spbm.routing.parameters.Parameters;

/** One neighbour's links, pieced together from its hellos. Each hello reports on only some. */
public final class RemoteLinks {
  private static final long[] NONE = new long[0];

  /** In the order of the tags: a {@link LinkReport} above its age in hellos. */
  private long[] entries = NONE;

  private List<Hello.Popular> popular = List.of();
  private int mtu;
  private int hubDegree;
  private int treeDegree;

  /** Zero until it has said. */
  public int mtu() {
    return mtu;
  }

  public int size() {
    return entries.length;
  }

  public int tagAt(int index) {
    return LinkReport.tag(reportAt(index));
  }

  /** How many links it has in the spanning tree. */
  public int treeDegree() {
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

  int reportAt(int index) {
    return (int) (entries[index] >>> 8);
  }

  /** The report on the link to a node; zero, which says nothing, if there is none. */
  int reportOn(int tag) {
    int at = -Arrays.binarySearch(entries, ((long) tag << 20) - 1) - 1;
    return at >= 0 && at < size() && tagAt(at) == tag ? reportAt(at) : 0;
  }

  /** Says whether any report has changed. */
  boolean merge(Hello.Links hello) {
    LongMap<Long> byTag = new LongMap<>();
    for (int i = 0; i < size(); i++) {
      long age = (entries[i] & 0xff) + 1;
      if (age <= 2 * Parameters.REPORT_UPDATES && byTag.size() < Hello.MAX_REPORTS) {
        byTag.put(tagAt(i), entry(LinkReport.outOfTree(reportAt(i)), age));
      }
    }
    for (int report : hello.reports()) {
      // Of several links to one node, the lightest stands for all.
      Long other = byTag.get(LinkReport.tag(report));
      if (other == null
          || (other & 0xff) > 0
          || LinkReport.isLighter(report, (int) (other >>> 8))) {
        byTag.put(LinkReport.tag(report), entry(report, 0));
      }
    }
    long[] before = entries;
    entries = new long[byTag.size()];
    Arrays.setAll(entries, byTag::valueAt);
    Arrays.sort(entries);
    mtu = hello.mtu();
    hubDegree = hello.hubDegree();
    popular = hello.popular();
    treeDegree = 0;
    boolean changed = before.length != size();
    for (int i = 0; i < size(); i++) {
      treeDegree += LinkReport.isInTree(reportAt(i)) ? 1 : 0;
      changed = changed || before[i] >>> 8 != entries[i] >>> 8;
    }
    return changed;
  }

  void clear() {
    entries = NONE;
    popular = List.of();
    mtu = 0;
    treeDegree = 0;
  }

  private static long entry(int report, long age) {
    return (report & 0xffffffffL) << 8 | age;
  }
}
