package spbm.daemon.port;

import org.jspecify.annotations.Nullable;
import spbm.daemon.shim.InterfaceState;
import spbm.routing.node.Timers;
import spbm.routing.stack.Host;
import spbm.routing.stack.MeshNode;

/**
 * The way to take packets from local programs and to hand it to them. It is opened once, and
 * outlives the radio. All methods but {@link #interfaceName} and {@link #readAddresses} belong to
 * the packet thread.
 */
public interface HostPort extends Host {
  /** The interface on which programs join and send, and to which the multicast routes lead. */
  String interfaceName();

  /** Readable when {@link #receive} has work. */
  int descriptor();

  /** The radio has appeared or changed. */
  void attach(InterfaceState radio);

  /** A new node is about to start. */
  default void attach(MeshNode node) {}

  /** The host's addresses may have changed. */
  default void readAddresses() {}

  /** Begins every turn of the loop, and does timed work. */
  void advance(long nowNanos);

  /** Hands one batch of local packets to the node, or discards them while there is none. */
  void receive(long nowNanos, @Nullable MeshNode node);

  /** Ends every turn of the loop: writes out what {@link #deliver} collected. */
  void flush();

  /** When {@link #advance} has timed work to do. */
  default long nextWakeNanos() {
    return Timers.NEVER;
  }

  void close();
}
