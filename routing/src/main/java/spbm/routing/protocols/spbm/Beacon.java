package spbm.routing.protocols.spbm;

import java.util.List;
import spbm.routing.membership.Membership;
import spbm.routing.neighbours.Adjacencies;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.neighbours.Announcer;
import spbm.routing.neighbours.Greeting;
import spbm.routing.neighbours.Hello;
import spbm.routing.node.Counter;
import spbm.routing.node.GroupBits;
import spbm.routing.node.Node;
import spbm.routing.protocols.spbm.released.ReleasedNeighbours;
import spbm.routing.repair.GapRepair;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/** What this protocol's updates carry after their adverts: a hello, and in full ones a summary. */
final class Beacon implements Membership.Trailer {
  private final Node node;
  private final Adjacencies neighbours;
  private final Announcer announcer;
  private final Listener listener;
  private final Popularity popularity;
  private GroupBits covered = GroupBits.EMPTY;

  /** The parts of the Router that beacons speak for. */
  interface Listener {
    GapRepair gaps();

    /** A neighbour has joined these groups. */
    void onJoin(Adjacency neighbour, GroupBits joined);
  }

  Beacon(Node node, Adjacencies neighbours, Listener listener) {
    this.node = node;
    this.neighbours = neighbours;
    this.listener = listener;
    announcer = new Announcer(node, neighbours);
    popularity = new Popularity(node, neighbours);
  }

  void start() {
    announcer.start();
  }

  @Override
  public void review() {
    announcer.review();
    covered = GroupBits.EMPTY;
    if (announcer.keepsTree() && !neighbours.tree().isInner()) {
      for (int bit : node.groupBits().toArray()) {
        covered = popularity.isPopular(bit) ? covered.union(GroupBits.of(bit)) : covered;
      }
    }
  }

  @Override
  public GroupBits coveredGroups() {
    return covered;
  }

  @Override
  public List<Greeting> takeGreetings(int link, boolean full) {
    return announcer.takeGreetings(link, full);
  }

  @Override
  public void write(Writer out, int link, boolean full) {
    announcer.hello(link, full).write(out);
    if (full) {
      listener.gaps().writeSummary(out, link);
      fitBroadcasts(link);
    }
  }

  @Override
  public boolean read(Adjacency sender, Reader in) {
    Hello hello = in.remaining() == 0 ? null : Hello.read(in);
    if (!in.ok()) {
      node.count(Counter.DROP_MALFORMED);
      return false;
    }
    GroupBits before = sender.groups();
    int mtuBefore = mtu(sender);
    boolean wasReleased = sender.isReleased();
    neighbours.onHello(sender, hello);
    if (sender.isReleased() != wasReleased || mtu(sender) != mtuBefore || sender.isDueForRepeat()) {
      node.setNeighbourMtu(sender.address(), mtu(sender));
      node.setBundling(sender.address(), hello != null);
    }
    if (hello == null || mtu(sender) != mtuBefore) {
      fitBroadcasts(sender.link());
    }
    if (hello != null && hello.links() != null) {
      listener.gaps().readSummary(sender, in);
    }
    if (!before.hasAll(sender.groups())) {
      listener.onJoin(sender, sender.groups().without(before));
    }
    return hello != null && hello.starting();
  }

  @Override
  public boolean isOutdated() {
    return announcer.isOutdated();
  }

  /** Broadcasts must be what every neighbour on the link can read. */
  private void fitBroadcasts(int link) {
    int mtu = Integer.MAX_VALUE;
    boolean allNew = true;
    for (int i = 0; i < neighbours.size(); i++) {
      if (neighbours.at(i).link() == link) {
        mtu = Math.min(mtu, mtu(neighbours.at(i)));
        allNew &= !neighbours.at(i).isReleased();
      }
    }
    node.setBroadcastMtu(link, mtu == Integer.MAX_VALUE ? ReleasedNeighbours.MTU : mtu);
    node.setBundling(LinkAddress.broadcast(link), allNew && mtu != Integer.MAX_VALUE);
  }

  private static int mtu(Adjacency neighbour) {
    return neighbour.links().mtu() > 0 ? neighbour.links().mtu() : ReleasedNeighbours.MTU;
  }
}
