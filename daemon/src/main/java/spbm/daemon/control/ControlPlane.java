package spbm.daemon.control;

import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spbm.daemon.state.LiveNode;
import spbm.daemon.state.PacketThread;
import spbm.routing.node.Counters;
import spbm.routing.settings.Settings;
import spbm.routing.stack.MeshNode;
import spbm.routing.wire.GroupAddress;

/**
 * What the packet thread sees of the control socket and HTTP. Those run on a thread of their own,
 * and their work reaches the node only inside {@link #poll}. Call every method on the packet
 * thread, with the clock that the node gets.
 */
public final class ControlPlane implements AutoCloseable {
  private final LiveNode live;
  private final PacketThread packetThread;
  private final Servers servers;

  private ControlPlane(Settings settings, Runnable wake, boolean preferEpoll) {
    live = new LiveNode(settings);
    packetThread = new PacketThread(wake);
    servers = new Servers(settings, live, packetThread, preferEpoll);
  }

  /**
   * Claims the control socket and starts to listen. Requests wait for the first {@link #poll}.
   *
   * @param wake ends the packet thread's wait; any thread may call it, until {@link #close}
   * @throws spbm.common.FailureException if another daemon has the socket, or it cannot be made
   */
  public static ControlPlane open(Settings settings, Runnable wake) {
    return open(settings, wake, true);
  }

  static ControlPlane open(Settings settings, Runnable wake, boolean preferEpoll) {
    return new ControlPlane(settings, wake, preferEpoll);
  }

  /**
   * Waits until the servers listen.
   *
   * @throws spbm.common.FailureException if one cannot
   */
  public void awaitListening() {
    servers.awaitListening();
  }

  /** Gives a started node the position and the groups. Null while there is no radio. */
  public void attach(long nowNanos, @Nullable MeshNode node) {
    live.attach(nowNanos, node);
  }

  /** The groups that sockets have joined. The node gets these and those joined by request. */
  public void setSocketGroups(long nowNanos, Collection<GroupAddress> groups) {
    live.setSocketGroups(nowNanos, groups);
  }

  /** The groups that hosts on a bridged LAN want. */
  public void setLanGroups(long nowNanos, List<GroupAddress> groups) {
    live.setLanGroups(nowNanos, groups);
  }

  /** Whether this node is the one that serves its LAN. */
  public void setServingLan(boolean serving) {
    live.setServingLan(serving);
  }

  /** Names the library that seals the frames. */
  public void setCipher(String name) {
    live.setCipher(name);
  }

  /** Does a little of the work that waits. With none it costs two comparisons. */
  public void poll(long nowNanos) {
    live.advance(nowNanos);
    packetThread.runSome();
  }

  /** When {@link #poll} is due, even with no wake. */
  public long nextWakeNanos() {
    return live.nextWakeNanos();
  }

  /** The daemon's own counters, which {@code stats} lists with the node's. */
  public Counters counters() {
    return live.counters();
  }

  /** Adds a source of warnings. It is asked every few seconds, and each new text is logged once. */
  public void addWarnings(Supplier<List<String>> source) {
    live.warnings().addSource(source);
  }

  /** Adds an action that brings counters up to date before they are read. */
  public void beforeStats(Runnable action) {
    live.beforeStats(action);
  }

  @Override
  public void close() {
    servers.close();
  }
}
