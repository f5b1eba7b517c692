package spbm.routing.protocols.amdlm;

import spbm.routing.geo.Square;
import spbm.routing.node.LongMap;
import spbm.routing.node.SoftTable;

/** What one logical server knows of one group, as this node has it. */
final class Server extends SoftTable.Entry {
  final int square;
  final int group;

  /** By region. A region that has emptied stays a while, to overrule older copies. */
  final LongMap<News> links = new LongMap<>();

  /** Whether this node has been running the server, rather than keeping a copy. */
  boolean runsHere;

  /** Until then a join that changes nothing need not be passed on. */
  long quietUntilNanos;

  /** The last that was heard of a region. */
  record News(boolean hasMembers, long nanos) {}

  Server(int square, int group) {
    this.square = square;
    this.group = group;
  }

  int size() {
    return links.size();
  }

  int regionAt(int index) {
    return (int) links.keyAt(index);
  }

  boolean hasMembersAt(int index) {
    return links.valueAt(index).hasMembers();
  }

  /** Whether a region holds members outside another; 0 leaves out nothing. */
  boolean hasMembersIn(int region, int leftOut) {
    for (int i = 0; i < size(); i++) {
      if (hasMembersAt(i)
          && Square.encloses(region, regionAt(i))
          && (leftOut == 0 || !Square.encloses(leftOut, regionAt(i)))) {
        return true;
      }
    }
    return false;
  }
}
