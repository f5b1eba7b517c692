package spbm.routing.link;

import spbm.routing.node.AirEstimate;
import spbm.routing.node.LinkStatus;
import spbm.routing.node.LinkType;
import spbm.routing.node.Timers;

/** An interface as its Router sees it: what the driver tells, as far as that can be believed. */
final class LinkView implements LinkStatus {
  private final LinkStatus driver;
  private final ChannelLoad load;
  private boolean hasReportedFailure;

  /** Frames are counted only for a Router that has asked a driver with no survey. */
  private boolean estimating;

  LinkView(LinkStatus driver, Timers timers) {
    load = new ChannelLoad(timers);
    this.driver = driver;
  }

  /** Notes a frame to or from a station, or a broadcast. */
  void onFrame(long station, int bytes) {
    if (estimating && !load.isFull()) {
      load.add(AirEstimate.nanos(this, station, bytes));
    }
  }

  void onQueued() {
    load.onQueued();
  }

  void onFailureReported() {
    hasReportedFailure = true;
  }

  @Override
  public int mtu() {
    return driver.mtu();
  }

  @Override
  public boolean hasCarrier() {
    return driver.hasCarrier();
  }

  @Override
  public LinkType type() {
    return driver.type();
  }

  /** Some drivers call every frame acknowledged, so only a failure proves that one can tell. */
  @Override
  public boolean reportsFailures() {
    return hasReportedFailure && driver.reportsFailures();
  }

  @Override
  public int broadcastKbit() {
    return driver.broadcastKbit();
  }

  @Override
  public int unicastKbit(long station) {
    return driver.unicastKbit(station);
  }

  @Override
  public int signalDbm(long station) {
    return driver.signalDbm(station);
  }

  /**
   * Many drivers, the Pi's among them, have no survey, and repair must still see a full channel.
   */
  @Override
  public double busyShare() {
    double told = driver.busyShare();
    estimating = Double.isNaN(told) && driver.type() != LinkType.WIRED;
    return Double.isNaN(told) ? load.busyShare() : told;
  }

  @Override
  public boolean isBusyShareEstimated() {
    return Double.isNaN(driver.busyShare());
  }
}
