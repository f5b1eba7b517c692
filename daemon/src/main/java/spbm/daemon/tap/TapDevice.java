package spbm.daemon.tap;

import org.jspecify.annotations.Nullable;
import spbm.daemon.kernel.KernelSetup;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Shim;
import spbm.routing.settings.Settings;

/** An open TAP interface, and how it is tied to the interface that programs use. */
public interface TapDevice {
  /** The kind that the setting {@code capture} asks for. */
  static TapDevice open(Shim shim, Settings settings) {
    return DaemonSettings.usesTap(settings)
        ? new HostTap(shim, settings)
        : new SideTap(shim, settings);
  }

  String name();

  int descriptor();

  /** The interface on which programs join and send. */
  String hostName();

  /** How the daemon and the host appear to each other while the radio is in this state. */
  Ends ends(InterfaceState radio);

  /** The rules and routes that lead the mesh's traffic through this interface. */
  KernelSetup setup(boolean sealed);

  /** None if the interface is not tied to the radio's edge. */
  default @Nullable RadioEdge edge() {
    return null;
  }

  void close();

  /**
   * The two ends of the link between the daemon and its host.
   *
   * @param station the source of every frame that the daemon writes
   * @param host the source of the host's own frames, as against those of its containers
   * @param inbound where to send a unicast frame so that the host takes it as its own
   */
  record Ends(long station, long host, long inbound, int mtu) {}
}
