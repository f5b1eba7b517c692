package spbm.daemon.port;

import org.jspecify.annotations.Nullable;
import spbm.daemon.driver.DriverReport;
import spbm.daemon.settings.InterfaceSettings;
import spbm.daemon.shim.Batch;
import spbm.daemon.shim.InterfaceState;
import spbm.routing.node.LinkStatus;
import spbm.routing.node.LinkType;

/** One interface as the kernel last described it, with the settings in place of its driver. */
public abstract class InterfaceStatus implements LinkStatus {
  static final int HEADER_BYTES = 14;

  final InterfaceSettings settings;
  DriverReport report = DriverReport.wired(0);

  /** Null while there is no socket on the interface. */
  @Nullable InterfaceState state;

  /** Outlasts the interface, so that what waits for it is not cut small meanwhile. */
  private int mtu = 1500;

  InterfaceStatus(InterfaceSettings settings) {
    this.settings = settings;
  }

  void describe(InterfaceState now) {
    state = now;
    mtu = Math.min(now.mtu(), Batch.SLOT_BYTES - HEADER_BYTES);
  }

  @Override
  public int mtu() {
    return mtu;
  }

  /** A radio that a supplicant has left "dormant" is not running, and still sends. */
  @Override
  public boolean hasCarrier() {
    return state != null && state.up() && (state.running() || report.isRadio());
  }

  @Override
  public LinkType type() {
    LinkType set = settings.type();
    return set == null ? report.type() : set;
  }

  @Override
  public boolean reportsFailures() {
    return state != null && settings.acknowledgements();
  }

  @Override
  public int broadcastKbit() {
    if (settings.broadcastKbit() > 0) {
      return settings.broadcastKbit();
    } else if (type() == LinkType.WIRED && settings.unicastKbit() > 0) {
      return settings.unicastKbit();
    }
    // A radio behind an Ethernet port is not as fast as that port.
    return report.isRadio() || type() == LinkType.WIRED ? report.broadcastKbit() : 0;
  }

  @Override
  public int unicastKbit(long station) {
    DriverReport.Station known = report.stations().get(station);
    if (settings.unicastKbit() > 0) {
      return settings.unicastKbit();
    } else if (known != null) {
      return known.kbit();
    }
    return type() == LinkType.WIRED ? broadcastKbit() : 0;
  }

  @Override
  public int signalDbm(long station) {
    DriverReport.Station known = report.stations().get(station);
    return known == null ? 0 : known.signalDbm();
  }

  @Override
  public double busyShare() {
    return report.busyShare();
  }
}
