package spbm.lab.sim.field;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.lab.sim.time.EventQueue;

/** The graph of links that work both ways. Routers never see it; results are judged by it. */
public final class LinkGraph {
  /** Among moving nodes, a picture of the graph serves for this long. */
  private static final long FRESH_NANOS = 100_000_000;

  private final EventQueue agenda;
  private final Field field;
  private final Channel channel;
  private final int count;
  private final List<int[]> wires = new ArrayList<>();
  private final BitSet withSecondRadio = new BitSet();
  private @Nullable Channel secondChannel;

  /** Node n's neighbours are {@code links[starts[n]]} up to {@code links[starts[n + 1]]}. */
  private final int[] starts;

  private int[] links = new int[256];
  private final int[] components;
  private final int[] queue;
  private int version = -1;
  private long takenNanos;
  private int nodesUp;

  public LinkGraph(EventQueue agenda, Field field, Channel channel) {
    this.agenda = agenda;
    this.field = field;
    this.channel = channel;
    count = field.count();
    starts = new int[count + 1];
    components = new int[count];
    queue = new int[count];
  }

  /** Before the first question: those nodes also have a radio on another channel. */
  public void addSecondRadio(Channel other, List<Integer> nodes) {
    secondChannel = other;
    nodes.forEach(withSecondRadio::set);
  }

  /** The same for a cable or a tunnel. */
  public void addWire(int one, int other) {
    wires.add(new int[] {one, other});
    wires.add(new int[] {other, one});
  }

  public boolean hasPath(int from, int to) {
    refresh();
    return components[from] == components[to];
  }

  public double meanNeighbours() {
    refresh();
    return nodesUp == 0 ? 0 : (double) starts[count] / nodesUp;
  }

  /** The fewest hops from a node to each other; -1 where there is no path. */
  public int[] hopsFrom(int source) {
    refresh();
    int[] hops = new int[count];
    Arrays.fill(hops, -1);
    hops[source] = 0;
    spread(source, hops, 1);
    return hops;
  }

  /**
   * The broadcasts of a good tree: knowing the whole graph, it attaches next the member that needs
   * the fewest new ones. Members without a path are left out.
   */
  public int goodTreeFrames(int source, int[] members) {
    refresh();
    BitSet waiting = new BitSet();
    Arrays.stream(members).filter(each -> hasPath(source, each)).forEach(waiting::set);
    BitSet covered = new BitSet();
    covered.set(source);
    waiting.clear(source);
    int[] parents = new int[count];
    int frames = 0;
    while (!waiting.isEmpty()) {
      int member = nearest(covered, waiting, parents);
      for (int relay = member; parents[relay] != relay; frames++) {
        relay = parents[relay];
        for (int i = starts[relay]; i < starts[relay + 1]; i++) {
          covered.set(links[i]);
        }
      }
      waiting.andNot(covered);
    }
    return frames;
  }

  /** Searches outward from all covered nodes, each of which becomes its own parent. */
  private int nearest(BitSet covered, BitSet waiting, int[] parents) {
    Arrays.fill(parents, -1);
    int size = 0;
    for (int node = covered.nextSetBit(0); node >= 0; node = covered.nextSetBit(node + 1)) {
      parents[node] = node;
      queue[size++] = node;
    }
    for (int done = 0; done < size; done++) {
      int node = queue[done];
      for (int i = starts[node]; i < starts[node + 1]; i++) {
        if (parents[links[i]] < 0) {
          parents[links[i]] = node;
          queue[size++] = links[i];
          if (waiting.get(links[i])) {
            return links[i];
          }
        }
      }
    }
    throw new IllegalStateException("a member with a path was not found");
  }

  /** Gives each unlabelled node that can be reached the label of its parent, plus a step. */
  private void spread(int source, int[] labels, int step) {
    queue[0] = source;
    for (int done = 0, size = 1; done < size; done++) {
      int node = queue[done];
      for (int i = starts[node]; i < starts[node + 1]; i++) {
        if (labels[links[i]] < 0) {
          labels[links[i]] = labels[node] + step;
          queue[size++] = links[i];
        }
      }
    }
  }

  private void refresh() {
    boolean stale = field.moves() && agenda.nowNanos() - takenNanos > FRESH_NANOS;
    if (version == field.version() && !stale) {
      return;
    }
    version = field.version();
    takenNanos = agenda.nowNanos();
    nodesUp = 0;
    for (int node = 0; node < count; node++) {
      nodesUp += field.isUp(node) ? 1 : 0;
      starts[node + 1] = field.isUp(node) ? addLinks(node, starts[node]) : starts[node];
    }
    Arrays.fill(components, -1);
    for (int node = 0; node < count; node++) {
      if (components[node] < 0) {
        components[node] = node;
        spread(node, components, 0);
      }
    }
  }

  private int addLinks(int node, int start) {
    int listeners = channel.reach(node);
    if (links.length < start + listeners) {
      links = Arrays.copyOf(links, 2 * (start + listeners));
    }
    int end = start;
    for (int i = 0; i < listeners; i++) {
      if (channel.hearsBack(node, i)) {
        links[end++] = channel.listener(i);
      }
    }
    if (secondChannel != null && withSecondRadio.get(node)) {
      for (int i = 0, found = secondChannel.reach(node); i < found; i++) {
        if (withSecondRadio.get(secondChannel.listener(i)) && secondChannel.hearsBack(node, i)) {
          end = addOnce(secondChannel.listener(i), start, end);
        }
      }
    }
    for (int[] wire : wires) {
      end = wire[0] == node && field.isUp(wire[1]) ? addOnce(wire[1], start, end) : end;
    }
    return end;
  }

  private int addOnce(int neighbour, int start, int end) {
    for (int i = start; i < end; i++) {
      if (links[i] == neighbour) {
        return end;
      }
    }
    if (end == links.length) {
      links = Arrays.copyOf(links, 2 * end);
    }
    links[end] = neighbour;
    return end + 1;
  }
}
