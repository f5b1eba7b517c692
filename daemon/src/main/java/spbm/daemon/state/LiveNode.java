package spbm.daemon.state;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.control.client.ControlException;
import spbm.daemon.settings.DaemonSettings;
import spbm.routing.geo.Position;
import spbm.routing.node.CarriedGroups;
import spbm.routing.node.Counters;
import spbm.routing.node.Metric;
import spbm.routing.node.Neighbour;
import spbm.routing.node.Timers;
import spbm.routing.settings.Settings;
import spbm.routing.stack.MeshNode;
import spbm.routing.stack.TraceAnswer;
import spbm.routing.survey.NodeProfile;
import spbm.routing.survey.Surveyor;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;

/**
 * The running node, and what the user has told it, which outlives a radio that is unplugged. It
 * belongs to the packet thread. A refusal is an IllegalArgumentException with a line for the user.
 */
public final class LiveNode {
  static final int MAX_REQUESTED_GROUPS = 10_000;

  /** Above this, joins are applied in batches, so that a script of thousands stalls no packet. */
  private static final int FEW_GROUPS = 256;

  private static final long BATCH_NANOS = 100 * Timers.MILLISECOND;

  /** Only the log lags by this: {@code status} always asks afresh. */
  private static final long WARNINGS_NANOS = 5 * Timers.SECOND;

  /** spbm-positiond repeats its reason twice a second, so one that is older has no author. */
  private static final long REASON_NANOS = 10 * Timers.SECOND;

  private final Settings settings;
  private final CarriedGroups carried;
  private final Timers timers = new Timers();
  private final Timers.Timer positionExpiry = timers.create(() -> place(Position.NONE));
  private final Timers.Timer groupsDue = timers.create(this::applyGroups);
  private final Timers.Timer warningsDue = timers.create(this::logWarnings);
  private final Counters counters = new Counters();
  private final Warnings warnings = new Warnings();

  /** For the log alone, since a full air is no fault of this node. */
  private final Warnings fillingFlows = new Warnings();

  private final List<Runnable> beforeStats = new ArrayList<>();
  private final Set<GroupAddress> requestedGroups;
  private final long startNanos = System.nanoTime();
  private List<GroupAddress> socketGroups = List.of();
  private List<GroupAddress> lanGroups = List.of();
  private int groupCount;
  private boolean servingLan;
  private @Nullable String cipher;
  private @Nullable MeshNode mesh;
  private @Nullable OwnProfile profile;
  private @Nullable Surveyor surveyor;
  private long position = Position.NONE;
  private String whyNoPosition = "";
  private long reasonUntilNanos;

  public LiveNode(Settings settings) {
    this.settings = settings;
    carried = new CarriedGroups(settings);
    requestedGroups = new TreeSet<>(settings.get(DaemonSettings.GROUPS_JOIN));
    warnings.addSource(this::nodeWarnings);
    fillingFlows.addSource(() -> mesh == null ? List.of() : mesh.flows().warnings());
  }

  public void advance(long nowNanos) {
    timers.setNow(nowNanos);
    if (!warningsDue.isSet()) {
      warningsDue.setIn(Timers.SECOND);
    }
    timers.fireDue();
  }

  public long nextWakeNanos() {
    return timers.nextDeadlineNanos();
  }

  public void attach(long nowNanos, @Nullable MeshNode node) {
    timers.setNow(nowNanos);
    if (surveyor != null) {
      surveyor.finish();
    }
    mesh = node;
    if (node != null) {
      node.surveys().describeBy(this::profile);
    }
    place(position);
    applyGroups();
  }

  public void setSocketGroups(long nowNanos, Collection<GroupAddress> groups) {
    timers.setNow(nowNanos);
    socketGroups =
        groups.stream().filter(each -> carried.includes(each.high(), each.low())).toList();
    applyGroups();
  }

  public void setLanGroups(long nowNanos, List<GroupAddress> groups) {
    timers.setNow(nowNanos);
    lanGroups = groups;
    groupsChanged();
  }

  public void setCipher(String name) {
    cipher = name;
  }

  public void setServingLan(boolean serving) {
    servingLan = serving;
  }

  /** The position holds for that long, or for {@link Timers#NEVER}. */
  public void setPosition(long newPosition, long holdsNanos) {
    positionExpiry.cancel();
    if (holdsNanos != Timers.NEVER) {
      positionExpiry.setIn(holdsNanos);
    }
    place(newPosition);
  }

  public void explainNoPosition(String reason) {
    whyNoPosition = reason;
    reasonUntilNanos = timers.nowNanos() + REASON_NANOS;
  }

  public void join(GroupAddress group) {
    requireCarried(group);
    if (requestedGroups.size() >= MAX_REQUESTED_GROUPS && !requestedGroups.contains(group)) {
      throw new IllegalArgumentException(
          ControlException.UNAVAILABLE
              + "the limit of "
              + MAX_REQUESTED_GROUPS
              + " groups is reached; leave one first");
    }
    requestedGroups.add(group);
    groupsChanged();
  }

  public void leave(GroupAddress group) {
    if (!requestedGroups.remove(group)
        && (socketGroups.contains(group) || lanGroups.contains(group))) {
      throw new IllegalArgumentException(
          "only a program's socket holds " + group + "; the node leaves when that socket does");
    }
    groupsChanged();
  }

  public void probe(GroupAddress group, Consumer<TraceAnswer> listener) {
    requireCarried(group);
    requireRadio().trace(timers.nowNanos(), group, listener);
  }

  /** The listener runs on the packet thread, at once or within 3 s. */
  public void survey(long advanceNanos, Consumer<Snapshots.Survey> listener) {
    MeshNode node = requireRadio();
    node.advance(timers.nowNanos());
    Surveyor asked = node.surveys().surveyor();
    surveyor = asked;
    asked.ask(
        advanceNanos,
        () ->
            listener.accept(
                new Snapshots.Survey(node.node().id(), asked.sightings(), node.flows().rates())));
  }

  public Counters counters() {
    return counters;
  }

  public Warnings warnings() {
    return warnings;
  }

  public void beforeStats(Runnable action) {
    beforeStats.add(action);
  }

  public long position() {
    return position;
  }

  public Snapshots.Groups groups() {
    return new Snapshots.Groups(socketGroups, List.copyOf(requestedGroups), lanGroups);
  }

  public Snapshots.Status status() {
    return new Snapshots.Status(
        mesh == null ? NodeId.NONE : mesh.node().id(),
        position,
        position == Position.NONE && timers.nowNanos() < reasonUntilNanos ? whyNoPosition : "",
        mesh == null ? !settings.get(DaemonSettings.KEY_FILE).isEmpty() : mesh.isSealed(),
        cipher,
        servingLan,
        System.nanoTime() - startNanos,
        mesh == null ? 0 : mesh.node().neighbours().size(),
        mesh == null ? 0 : groupCount,
        mesh == null
            ? List.of()
            : InterfaceSnapshot.allOf(mesh.node(), DaemonSettings.usedInterfaces(settings)),
        warnings.current());
  }

  public List<Snapshots.Peer> peers() {
    List<Snapshots.Peer> peers = new ArrayList<>();
    for (int i = 0; mesh != null && i < mesh.node().neighbours().size(); i++) {
      Neighbour each = mesh.node().neighbours().at(i);
      boolean placed = position != Position.NONE && each.position() != Position.NONE;
      peers.add(
          new Snapshots.Peer(
              each.id(),
              each.position(),
              placed ? mesh.node().area().distanceMetres(position, each.position()) : Double.NaN,
              timers.nowNanos() - each.heardNanos(),
              each.foreignArea()));
    }
    return peers;
  }

  public Snapshots.Members members() {
    if (mesh == null) {
      return new Snapshots.Members(List.of(), groups());
    }
    // Ages count from the node's clock, which stands still between its events.
    mesh.advance(timers.nowNanos());
    return new Snapshots.Members(mesh.memberTable(), groups());
  }

  public Snapshots.Everything everything() {
    return new Snapshots.Everything(status(), peers(), members());
  }

  public Map<Metric, Long> stats() {
    beforeStats.forEach(Runnable::run);
    Map<Metric, Long> values = new LinkedHashMap<>();
    if (mesh != null) {
      copy(mesh.node().counters(), values);
      values.put(ControlMetric.NEIGHBORS, (long) mesh.node().neighbours().size());
      values.put(ControlMetric.TABLE_ENTRIES, (long) mesh.tableEntries());
    }
    copy(counters, values);
    return values;
  }

  public static void copy(Counters from, Map<Metric, Long> to) {
    for (Metric metric : from.metrics()) {
      to.merge(metric, from.get(metric), Long::sum);
    }
  }

  private MeshNode requireRadio() {
    if (mesh == null) {
      throw new IllegalArgumentException(
          ControlException.UNAVAILABLE + "the radio is not there; run spbmctl doctor");
    }
    return mesh;
  }

  private NodeProfile profile() {
    if (profile == null) {
      profile = new OwnProfile(settings);
    }
    return profile.get(timers.nowNanos());
  }

  private void requireCarried(GroupAddress group) {
    if (!carried.includes(group.high(), group.low())) {
      throw new IllegalArgumentException(DaemonSettings.whyNotCarried(settings, group));
    }
  }

  private void place(long newPosition) {
    position = newPosition;
    if (mesh != null) {
      mesh.setPosition(timers.nowNanos(), position);
    }
  }

  private void groupsChanged() {
    if (requestedGroups.size() + socketGroups.size() + lanGroups.size() <= FEW_GROUPS) {
      applyGroups();
    } else {
      groupsDue.setWithin(BATCH_NANOS);
    }
  }

  private void applyGroups() {
    if (mesh != null) {
      Set<GroupAddress> all = new TreeSet<>(requestedGroups);
      all.addAll(socketGroups);
      all.addAll(lanGroups);
      groupCount = all.size();
      mesh.setGroups(timers.nowNanos(), all);
    }
  }

  private void logWarnings() {
    warnings.logChanges();
    fillingFlows.logChanges();
    warningsDue.setIn(WARNINGS_NANOS);
  }

  private List<String> nodeWarnings() {
    if (mesh == null) {
      return List.of();
    }
    mesh.advance(timers.nowNanos());
    List<String> all = new ArrayList<>(mesh.warnings());
    if (position == Position.NONE && mesh.protocol().usesPositions()) {
      all.add("this node has no position; run spbm-positiond, or give one with spbmctl pos X Y");
    }
    return all;
  }
}
