package spbm.routing.node;

import java.util.random.RandomGenerator;
import spbm.routing.geo.Area;
import spbm.routing.settings.Settings;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Writer;

/** All that a {@link Router} can see and do. */
public interface Node {
  long id();

  /** Drawn at random at each start, to tell this run's sequence numbers from the last one's. */
  int epoch();

  /** This node's position, or {@code Position.NONE}. */
  long position();

  Area area();

  Settings settings();

  GroupSet groups();

  GroupBits groupBits();

  Neighbours neighbours();

  Timers timers();

  RandomGenerator random();

  Counters counters();

  /** Whether the first interface is known to report unicasts that went unacknowledged. */
  boolean radioReportsFailures();

  /** How many interfaces the node has. The number stays, though one may be down. */
  int linkCount();

  LinkStatus linkStatus(int link);

  /** The MAC address that neighbours see on an interface. The first one's is the node's ID. */
  long linkMac(int link);

  /** How many messages wait, on all interfaces. */
  int sendBacklog();

  int sendBacklog(int link);

  /** How long the oldest message that waits for an interface has done so; 0 if none waits. */
  long queueDelayNanos(int link);

  /** Unicasts to that address are cut to the lesser of this and the interface's own MTU. */
  void setNeighbourMtu(long address, int mtu);

  /** The same for an interface's broadcasts. */
  void setBroadcastMtu(int link, int mtu);

  /**
   * Lets messages of one priority that wait for a neighbour, or for an interface's broadcast
   * address, share a frame. Release 1.0 cannot read such a frame.
   */
  void setBundling(long address, boolean allowed);

  /** Starts a control message of a type from 1 to 111. {@link #sendControl} ends it. */
  Writer beginControl(int type);

  /**
   * Starts a message of a type from 1 to 111 that leaves out this node's position: its receivers
   * keep the one that they know. Release 1.0 cannot read it.
   */
  Writer beginBare(int type);

  /**
   * Sends the message that was begun to a {@code LinkAddress}. Messages of one {@code flow} share a
   * fair part of the air, and {@code data} says whether it counts as payload.
   */
  void sendMessage(long to, Priority priority, long flow, boolean data);

  /** Sends the message that was begun, to a neighbour or to {@code NodeId.BROADCAST}. */
  void sendControl(long to);

  /** Sends a packet on with a new route. False, and counted, if it has no hop left. */
  boolean sendData(long to, DataPacket packet, Writer route);

  /** The same, in the short form if the packet fits that. Release 1.0 cannot read it. */
  boolean sendShortData(long to, DataPacket packet, Writer route);

  /**
   * Takes back one packet that still waits for a neighbour, as it was handed to {@link #sendData}
   * but with the new route. False when none is left; control messages for it are dropped.
   */
  boolean recallData(long neighbour, DataPacket into);

  /**
   * Charges one data frame to its flow. {@link #sendData} does so itself; a Router that sends data
   * in messages of its own calls this for each.
   */
  void noteSent(DataPacket packet, long to);

  /**
   * Notes a message that a node made in the run with that epoch, so that two nodes with one ID come
   * to light. Data that is delivered is noted anyway.
   */
  void noteRun(long node, int epoch);

  /** Hands a packet to local programs if they joined its group and have not had it yet. */
  void deliver(DataPacket packet);

  default long nowNanos() {
    return timers().nowNanos();
  }

  default void count(Metric metric) {
    counters().increment(metric);
  }

  /** A uniform time from zero up to a bound. */
  default long jitter(long boundNanos) {
    return (long) (random().nextDouble() * boundNanos);
  }
}
