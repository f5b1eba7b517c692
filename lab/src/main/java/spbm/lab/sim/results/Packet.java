package spbm.lab.sim.results;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import spbm.lab.sim.field.LinkGraph;

/** One packet that a program sent, and what became of it. */
public final class Packet {
  private static final int MISSED = -1;

  private final int number;
  private final int sender;
  private final int group;
  private final long sentNanos;

  /** In rising order, and shared between packets. It may hold the sender. */
  final int[] members;

  private final int[] delaysMicros;
  private final BitSet cutOff = new BitSet(0);

  /** Whether a silence of its sender came before it. */
  boolean opensSpurt;

  Packet(int number, int sender, int group, long sentNanos, int[] members, LinkGraph topology) {
    this.number = number;
    this.sender = sender;
    this.group = group;
    this.sentNanos = sentNanos;
    this.members = members;
    delaysMicros = new int[members.length];
    Arrays.fill(delaysMicros, MISSED);
    for (int i = 0; i < members.length; i++) {
      cutOff.set(i, !topology.hasPath(sender, members[i]));
    }
  }

  /** Packets count from 0 in the order sent. */
  public int number() {
    return number;
  }

  public int sender() {
    return sender;
  }

  /** Its place in the layout's groups. */
  public int group() {
    return group;
  }

  public double sentSeconds() {
    return sentNanos / 1e9;
  }

  /** The nodes that were up and members when it was sent, the sender aside. */
  public List<Integer> receivers() {
    return Arrays.stream(members).filter(node -> node != sender).boxed().toList();
  }

  /** Whether a receiver had a path of two-way links from the sender when it was sent. */
  public boolean hadPath(int receiver) {
    int slot = slotOf(receiver);
    return slot >= 0 && !cutOff.get(slot);
  }

  public boolean reached(int receiver) {
    return !Double.isNaN(delaySeconds(receiver));
  }

  /** NaN if it never arrived. */
  public double delaySeconds(int receiver) {
    int slot = slotOf(receiver);
    return slot < 0 || !arrivedAt(slot) ? Double.NaN : delaysMicros[slot] / 1e6;
  }

  /** The receivers that had a path and never got it. */
  public List<Integer> missed() {
    return receivers().stream().filter(node -> hadPath(node) && !reached(node)).toList();
  }

  /** Negative for a node that is not a receiver. */
  int slotOf(int node) {
    return node == sender ? -1 : Arrays.binarySearch(members, node);
  }

  boolean arrivedAt(int slot) {
    return delaysMicros[slot] != MISSED;
  }

  boolean hadPathAt(int slot) {
    return !cutOff.get(slot);
  }

  int delayMicrosAt(int slot) {
    return delaysMicros[slot];
  }

  void arrive(int slot, long nowNanos) {
    delaysMicros[slot] = (int) Math.min(Integer.MAX_VALUE, (nowNanos - sentNanos) / 1000);
  }
}
