package spbm.routing.protocols.maodv;

import spbm.routing.node.Node;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * MAODV's control messages. Each {@code read} fails its reader on an impossible value.
 *
 * <p>Numbers are big-endian, with their sizes in bytes. A group is its membership bit. Data has an
 * empty route: a broadcast is on the tree, and a unicast on its way there.
 *
 * <pre>
 * 1 request      flood ID | group 2 | purpose 1 | standing | hops left 1
 * 2 reply        the request's flood ID | group 2 | standing | hops to the tree 1
 * 3 activation   action 1 | group 2 | the request's origin 6
 * 4 group hello  the leader's flood ID | group 2 | group sequence 4 | hops so far 1
 * 5 hello        count 1 | for each tree: group 2 | standing | upstream neighbour 6
 *
 * flood ID       origin 6 | boot epoch 4 | number 4
 * standing       leader 6 | group sequence 4 | hops to the leader 1
 * purpose        0 route from outside, 1 join, 2 repair (the standing is the origin's),
 *                3 merge (the standing names the other leader)
 * action         0 use the route, 1 join, 2 prune, 3 lead, 4 refuse a join
 * </pre>
 *
 * <p>The address ff:ff:ff:ff:ff:ff stands for no node.
 */
final class Messages {
  static final int REQUEST = 1;
  static final int REPLY = 2;
  static final int ACTIVATION = 3;
  static final int GROUP_HELLO = 4;
  static final int HELLO = 5;

  static final int MAX_HOPS = 255;

  private Messages() {}

  /** Why a node looks for the tree. The order is the number on the air. */
  enum Purpose {
    /** To send, as a node that is no member. */
    ROUTE,
    JOIN,
    REPAIR,
    MERGE
  }

  /** The order is the number on the air. */
  enum Action {
    /** Use the sender's route that the reply offered. */
    ROUTE,
    JOIN,
    PRUNE,
    /** Lead the group, or pass that on. */
    LEAD,
    /** Whoever sends this is not upstream of its receiver. */
    REFUSE
  }

  /** Tells one flooded message from all others. */
  record FloodId(long origin, int epoch, int number) {
    static FloodId read(Reader in) {
      return new FloodId(in.u48(), in.i32(), in.i32());
    }

    void write(Writer out) {
      out.u48(origin).u32(epoch).u32(number);
    }
  }

  /** Where a node stands in a tree: under which leader, and how many hops from it. */
  record Standing(long leader, int sequence, int hops) {
    static final Standing NONE = new Standing(NodeId.NONE, 0, 0);

    static Standing read(Reader in) {
      return new Standing(readNode(in), in.i32(), in.u8());
    }

    void write(Writer out) {
      out.u48(leader).u32(sequence).u8(hops);
    }

    Standing oneHopDown() {
      return new Standing(leader, sequence, Math.min(MAX_HOPS, hops + 1));
    }
  }

  /** The standing is the origin's own for a repair, and names the other leader for a merge. */
  record Request(FloodId id, int group, Purpose purpose, Standing standing, int hopsLeft) {
    static Request read(Reader in) {
      return new Request(
          FloodId.read(in),
          readGroup(in),
          readChoice(in, Purpose.values()),
          Standing.read(in),
          in.u8());
    }

    Writer write(Writer out) {
      id.write(out);
      out.u16(group).u8(purpose.ordinal());
      standing.write(out);
      return out.u8(hopsLeft);
    }

    Request afterOneHop() {
      return new Request(id, group, purpose, standing, hopsLeft - 1);
    }
  }

  /** The standing and the distance are those of the node that sends this hop. */
  record Reply(FloodId request, int group, Standing standing, int hopsToTree) {
    static Reply read(Reader in) {
      return new Reply(FloodId.read(in), readGroup(in), Standing.read(in), in.u8());
    }

    void write(Writer out) {
      request.write(out);
      standing.write(out.u16(group));
      out.u8(hopsToTree);
    }

    Reply afterOneHop() {
      return new Reply(request, group, standing.oneHopDown(), Math.min(MAX_HOPS, hopsToTree + 1));
    }

    /** The leader that would win a merge, then the fresher, then the nearer. */
    boolean isBetterThan(Reply other) {
      if (standing.leader != other.standing.leader) {
        return standing.leader > other.standing.leader;
      } else if (standing.sequence != other.standing.sequence) {
        return standing.sequence - other.standing.sequence > 0;
      }
      return hopsToTree != other.hopsToTree
          ? hopsToTree < other.hopsToTree
          : standing.hops < other.standing.hops;
    }
  }

  /** The origin is the node whose request found this path. */
  record Activation(Action action, int group, long origin) {
    static Activation read(Reader in) {
      return new Activation(readChoice(in, Action.values()), readGroup(in), in.u48());
    }

    void send(Node node, long neighbour) {
      node.beginControl(ACTIVATION).u8(action.ordinal()).u16(group).u48(origin);
      node.sendControl(neighbour);
    }
  }

  record GroupHello(FloodId id, int group, int sequence, int hops) {
    static GroupHello read(Reader in) {
      return new GroupHello(FloodId.read(in), readGroup(in), in.i32(), in.u8());
    }

    Writer write(Writer out) {
      id.write(out);
      return out.u16(group).u32(sequence).u8(hops);
    }

    long leader() {
      return id.origin;
    }
  }

  /** One entry of a hello. */
  record TreeState(int group, Standing standing, long upstream) {
    static final int BYTES = 19;

    static TreeState read(Reader in) {
      return new TreeState(readGroup(in), Standing.read(in), readNode(in));
    }

    void write(Writer out) {
      standing.write(out.u16(group));
      out.u48(upstream);
    }
  }

  private static int readGroup(Reader in) {
    int group = in.u16();
    if (group >= GroupAddress.BITS) {
      in.fail();
    }
    return group;
  }

  private static long readNode(Reader in) {
    long id = in.u48();
    return id == NodeId.BROADCAST ? NodeId.NONE : id;
  }

  private static <T> T readChoice(Reader in, T[] choices) {
    int index = in.u8();
    if (index >= choices.length) {
      in.fail();
      return choices[0];
    }
    return choices[index];
  }
}
