package spbm.routing.protocols.spbm;

import java.util.ArrayList;
import spbm.routing.neighbours.Adjacencies;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.neighbours.Airtime;
import spbm.routing.neighbours.Overheard;
import spbm.routing.node.LongMap;
import spbm.routing.node.Node;
import spbm.routing.parameters.Parameters;

/**
 * Plans a packet that is for every node. A node answers for its neighbours in the spanning tree.
 * Each gets whatever has the least expected airtime: a unicast, a share of a broadcast, or nothing,
 * where it has probably overheard the packet and can ask if it has not.
 */
final class CoverPlanner {
  private final Node node;
  private final Adjacencies neighbours;

  private final LongMap<Need> needs = new LongMap<>();
  private final ArrayList<Need> pool = new ArrayList<>();

  /** One neighbouring node, on however many links. */
  private static final class Need {
    /** Its link with the cheapest unicast. */
    Adjacency best;

    boolean inTree;
    float missed;

    /** The link on which it best hears this node's broadcasts, and how well. */
    Adjacency hearer;

    float hears;

    Need(Adjacency best) {
      this.best = best;
      hearer = best;
    }
  }

  CoverPlanner(Node node, Adjacencies neighbours) {
    this.node = node;
    this.neighbours = neighbours;
  }

  void plan(Overheard overheard, int bytes, boolean stream, Plan out) {
    out.covers = true;
    neighbours.onCover();
    collectNeeds(overheard, bytes);
    int broadcastLinks = 0;
    float least = cost(0, bytes, stream);
    for (int link = 0; link < node.linkCount(); link++) {
      float cost = cost(broadcastLinks | 1 << link, bytes, stream);
      if (cost < least) {
        least = cost;
        broadcastLinks |= 1 << link;
      }
    }
    cost(broadcastLinks, bytes, stream);
    for (int i = 0; i < needs.size(); i++) {
      Need need = needs.valueAt(i);
      if (!need.inTree || need.missed == 0) {
        continue;
      }
      if (need.best.unicastMicros(bytes) < riskMicros(need, bytes, stream)) {
        out.hopTo(need.best, false);
      } else if (need.hears > 0) {
        out.hopTo(need.hearer, true);
      }
    }
    out.price(node, bytes);
  }

  private void collectNeeds(Overheard overheard, int bytes) {
    needs.clear();
    for (int n = 0; n < neighbours.size(); n++) {
      Adjacency each = neighbours.at(n);
      if (!each.isUp() || each.isReleased()) {
        continue;
      }
      Need need = needs.get(each.tag());
      if (need == null) {
        if (pool.size() == needs.size()) {
          pool.add(new Need(each));
        }
        need = pool.get(needs.size());
        need.best = each;
        need.missed = 1;
        need.inTree = neighbours.tree().includes(each);
        needs.put(each.tag(), need);
      }
      need.best = each.unicastMicros(bytes) < need.best.unicastMicros(bytes) ? each : need.best;
      need.missed *= overheard.missedBy(each, bytes);
    }
  }

  /** The airtime still to be spent on the neighbours, if this node broadcasts on those links. */
  private float cost(int broadcastLinks, int bytes, boolean stream) {
    for (int i = 0; i < needs.size(); i++) {
      needs.valueAt(i).hears = 0;
    }
    for (int n = 0; n < neighbours.size(); n++) {
      Adjacency each = neighbours.at(n);
      Need need = needs.get(each.tag());
      float hears = Airtime.survival(each.deliveryOut(), bytes);
      if (need != null
          && each.isUp()
          && (broadcastLinks >> each.link() & 1) != 0
          && hears > need.hears) {
        need.hears = hears;
        need.hearer = each;
      }
    }
    float total = Airtime.broadcastMicros(node, broadcastLinks, bytes);
    for (int i = 0; i < needs.size(); i++) {
      Need need = needs.valueAt(i);
      float unicast = need.best.unicastMicros(bytes);
      total +=
          need.inTree
              ? Math.min(unicast, riskMicros(need, bytes, stream))
              : Parameters.BYSTANDER_WEIGHT
                  * need.missed
                  * (1 - need.hears)
                  * Math.min(unicast, neighbours.unitMicros(bytes));
    }
    return total;
  }

  /** The expected cost of sending a neighbour no unicast. */
  private float riskMicros(Need need, int bytes, boolean stream) {
    float missed = need.missed * (1 - need.hears);
    double busy = node.linkStatus(need.best.link()).busyShare();
    float weight = 1;
    if (!stream && need.best.links().treeDegree() != 1) {
      weight = Parameters.RELAY_MISS_WEIGHT;
    } else if (stream && busy > Parameters.BUSY_CHANNEL && busy < Parameters.CONGESTED_CHANNEL) {
      weight += Parameters.LIKELY_MISS_WEIGHT * missed;
    }
    return weight * missed * (need.best.unicastMicros(bytes) + need.best.airtime().requestMicros());
  }
}
