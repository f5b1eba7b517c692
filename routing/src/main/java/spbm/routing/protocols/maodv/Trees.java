package spbm.routing.protocols.maodv;

import spbm.routing.node.LongMap;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.protocols.maodv.Discovery.Offer;
import spbm.routing.protocols.maodv.Messages.Action;
import spbm.routing.protocols.maodv.Messages.Activation;
import spbm.routing.protocols.maodv.Messages.GroupHello;
import spbm.routing.protocols.maodv.Messages.Purpose;
import spbm.routing.protocols.maodv.Messages.Standing;
import spbm.routing.protocols.maodv.Messages.TreeState;
import spbm.routing.settings.Settings;
import spbm.routing.wire.NodeId;

/** Grows, prunes, repairs and merges the trees that this node is part of. */
final class Trees {
  private final Node node;
  private final LongMap<Tree> table;
  private final Discovery discovery;
  private final FloodRelay floods;
  private final Hellos hellos;
  private final long helloLifeNanos;
  private final long branchLifeNanos;
  private final long retransmitNanos;
  private final long probeGapNanos;
  private final long groupHelloNanos;

  Trees(Node node, LongMap<Tree> table, Discovery discovery, FloodRelay floods, Hellos hellos) {
    this.node = node;
    this.table = table;
    this.discovery = discovery;
    this.floods = floods;
    this.hellos = hellos;
    Settings settings = node.settings();
    helloLifeNanos = MaodvSettings.helloLifeNanos(settings);
    branchLifeNanos = helloLifeNanos + settings.nanos(MaodvSettings.PRUNE_TIMEOUT);
    retransmitNanos = settings.nanos(MaodvSettings.RETRANSMIT_TIME);
    probeGapNanos = Math.min(retransmitNanos, helloLifeNanos / 2) / 3;
    groupHelloNanos = settings.nanos(MaodvSettings.GROUP_HELLO_INTERVAL);
  }

  /** Hangs this node, with all that is below it, under the neighbour that made an offer. */
  Tree graft(Offer offer) {
    Tree tree = open(offer.request().group());
    discovery.cancel(tree.group);
    if (tree.leading) {
      node.count(MaodvCounter.MAODV_MERGES);
    } else if (tree.upstream != NodeId.NONE && tree.upstream != offer.neighbour()) {
      send(Action.PRUNE, tree.group, tree.upstream);
    }
    tree.standing = offer.reply().standing();
    tree.requester = offer.request().id().origin();
    setUpstream(tree, offer.neighbour());
    node.count(MaodvCounter.MAODV_ACTIVATIONS);
    activate(tree);
    return tree;
  }

  /** No way to a leader was found. */
  void goOnWithoutLeader(int group) {
    findLeader(open(group), NodeId.NONE);
  }

  /** Leaves the tree, or the lead, if only membership kept this node there. */
  void tidy(Tree tree) {
    if (isMember(tree)) {
      return;
    } else if (tree.leading) {
      findLeader(tree, NodeId.NONE);
    } else if (tree.downstream.size() == 0) {
      if (tree.upstream != NodeId.NONE) {
        send(Action.PRUNE, tree.group, tree.upstream);
      }
      close(tree);
    }
  }

  void onJoin(long neighbour, Activation join) {
    Tree tree = table.get(join.group());
    Offer offer = discovery.takeOffer(join.origin(), join.group());
    if (offer != null
        && offer.neighbour() != neighbour
        && (tree == null || !tree.canAnswer(offer.request()))) {
      if (tree != null && tree.upstream == neighbour) {
        // The link turns round, so there is nothing to prune.
        tree.upstream = NodeId.NONE;
      }
      tree = graft(offer);
    }
    if (tree == null || tree.upstream == neighbour) {
      send(Action.REFUSE, join.group(), neighbour);
    } else {
      addBranch(tree, neighbour);
      hellos.answer(tree, neighbour);
    }
  }

  void onPrune(Tree tree, long neighbour) {
    if (neighbour == tree.upstream) {
      findLeader(tree, NodeId.NONE);
    } else if (tree.downstream.remove(neighbour) != null) {
      tidy(tree);
    }
  }

  void onLead(Tree tree, long neighbour) {
    if (neighbour == tree.upstream) {
      addBranch(tree, neighbour);
      findLeader(tree, neighbour);
    }
  }

  void onLinkBroken(Tree tree, long neighbour) {
    if (neighbour == tree.upstream) {
      tree.upstream = NodeId.NONE;
      node.count(MaodvCounter.MAODV_REPAIRS);
      discovery.search(tree.group, Purpose.REPAIR, tree.standing);
    }
  }

  void onState(long neighbour, TreeState state) {
    Tree tree = table.get(state.group());
    boolean below = state.upstream() == node.id();
    if (tree == null) {
      if (below) {
        send(Action.REFUSE, state.group(), neighbour);
      }
    } else if (neighbour == tree.upstream) {
      // Two nodes that each name the other are left to time out.
      if (!below) {
        heard(tree, neighbour);
        follow(tree, state.standing().oneHopDown());
      }
    } else if (below) {
      addBranch(tree, neighbour);
    } else if (state.upstream() != NodeId.NONE || state.standing().leader() == neighbour) {
      onPrune(tree, neighbour);
    }
  }

  void onGroupHello(Tree tree, GroupHello hello) {
    Standing standing = tree.standing;
    if (hello.leader() == standing.leader()) {
      tree.standing = new Standing(hello.leader(), hello.sequence(), standing.hops());
      if (isMember(tree)) {
        node.count(MaodvCounter.MAODV_DEPTH_SAMPLES);
        node.counters().add(MaodvCounter.MAODV_DEPTH_HOPS, standing.hops());
      }
    } else if (tree.leading && hello.leader() > node.id() && !discovery.isSearching(tree.group)) {
      discovery.search(
          tree.group, Purpose.MERGE, new Standing(hello.leader(), hello.sequence(), 0));
    }
  }

  /** A neighbour showed that it is on the tree. */
  void heard(Tree tree, long neighbour) {
    SoftTable.Entry branch = tree.downstream.get(neighbour);
    if (branch != null) {
      branch.refresh(node.nowNanos());
    } else if (neighbour == tree.upstream) {
      tree.upstreamDeadlineNanos = node.nowNanos() + helloLifeNanos;
    }
  }

  /** Something went upstream, and that neighbour should be heard to act on it. */
  void expectUpstream(Tree tree) {
    tree.upstreamDeadlineNanos =
        Math.min(tree.upstreamDeadlineNanos, node.nowNanos() + retransmitNanos);
    tree.watch.setWithin(tree.upstreamDeadlineNanos - 2 * probeGapNanos - node.nowNanos());
  }

  private void follow(Tree tree, Standing told) {
    Standing old = tree.standing;
    if (told.hops() == Messages.MAX_HOPS) {
      // Depths that count up for ever show a loop. Only the leader's neighbours are safe now.
      tree.standing = new Standing(old.leader(), old.sequence(), 1);
      onLinkBroken(tree, tree.upstream);
    } else if (told.leader() != old.leader() || told.hops() != old.hops()) {
      tree.standing = told;
      if (tree.downstream.size() > 0) {
        hellos.announce(tree);
      }
    } else if (told.sequence() - old.sequence() > 0) {
      tree.standing = told;
    }
  }

  /** A member takes the lead; a relay hands it down any branch but the one that it came from. */
  private void findLeader(Tree tree, long cameFrom) {
    tree.upstream = NodeId.NONE;
    if (isMember(tree)) {
      lead(tree);
    } else if (tree.downstream.size() > 1) {
      long heir = tree.downstream.keyAt(tree.downstream.keyAt(0) == cameFrom ? 1 : 0);
      discovery.cancel(tree.group);
      send(Action.LEAD, tree.group, heir);
      setUpstream(tree, heir);
    } else {
      if (tree.downstream.size() == 1) {
        send(Action.PRUNE, tree.group, tree.downstream.keyAt(0));
      }
      close(tree);
    }
  }

  private void lead(Tree tree) {
    node.count(MaodvCounter.MAODV_LEADERSHIPS);
    tree.leading = true;
    tree.standing = new Standing(node.id(), tree.standing.sequence(), 0);
    tree.groupHelloDueNanos = node.nowNanos();
    tree.watch.setIn(0);
    hellos.announce(tree);
  }

  private void setUpstream(Tree tree, long neighbour) {
    tree.leading = false;
    tree.downstream.remove(neighbour);
    tree.upstream = neighbour;
    tree.upstreamDeadlineNanos = Timers.NEVER;
    expectUpstream(tree);
    hellos.announce(tree);
  }

  private void addBranch(Tree tree, long neighbour) {
    if (tree.downstream.get(neighbour) != null) {
      heard(tree, neighbour);
    } else {
      boolean wasAlone = tree.isAlone();
      tree.downstream.add(neighbour, new SoftTable.Entry(), node.nowNanos());
      if (wasAlone) {
        hellos.announce(tree);
      }
    }
  }

  private void watch(Tree tree) {
    long now = node.nowNanos();
    tree.watch.setIn(helloLifeNanos / 3);
    if (tree.leading) {
      if (now >= tree.groupHelloDueNanos) {
        sendGroupHello(tree);
      }
      tree.watch.setWithin(tree.groupHelloDueNanos - now);
    } else if (tree.upstream != NodeId.NONE) {
      watchUpstream(tree, tree.upstreamDeadlineNanos - now);
    }
    tree.downstream.expire(now - branchLifeNanos);
    tidy(tree);
  }

  /** One lost broadcast is no broken link, so a silent neighbour is asked twice first. */
  private void watchUpstream(Tree tree, long leftNanos) {
    if (leftNanos <= 0) {
      onLinkBroken(tree, tree.upstream);
    } else if (leftNanos <= 2 * probeGapNanos) {
      node.count(MaodvCounter.MAODV_PROBES);
      activate(tree);
      tree.watch.setWithin(Math.min(leftNanos, probeGapNanos));
    } else {
      tree.watch.setWithin(leftNanos - 2 * probeGapNanos);
    }
  }

  private void sendGroupHello(Tree tree) {
    tree.standing = new Standing(node.id(), tree.standing.sequence() + 1, 0);
    tree.groupHelloDueNanos =
        node.nowNanos() + groupHelloNanos * 19 / 20 + node.jitter(groupHelloNanos / 10);
    node.count(MaodvCounter.MAODV_GROUP_HELLOS);
    floods.broadcast(new GroupHello(floods.nextId(), tree.group, tree.standing.sequence(), 0));
  }

  private void activate(Tree tree) {
    new Activation(Action.JOIN, tree.group, tree.requester).send(node, tree.upstream);
  }

  private void send(Action action, int group, long neighbour) {
    node.count(MaodvCounter.MAODV_ACTIVATIONS);
    new Activation(action, group, node.id()).send(node, neighbour);
  }

  private boolean isMember(Tree tree) {
    return node.groupBits().has(tree.group);
  }

  private Tree open(int group) {
    Tree tree = table.get(group);
    if (tree == null) {
      tree = new Tree(group, node, this::watch);
      table.put(group, tree);
    }
    return tree;
  }

  private void close(Tree tree) {
    discovery.cancel(tree.group);
    tree.watch.cancel();
    table.remove(tree.group);
  }
}
