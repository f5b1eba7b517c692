package spbm.routing.link;

import spbm.routing.node.LinkStatus;
import spbm.routing.node.LinkType;

/** An interface as its Router sees it: what the driver tells, as far as that can be believed. */
final class LinkView implements LinkStatus {
  private final LinkStatus driver;
  private boolean hasReportedFailure;

  LinkView(LinkStatus driver) {
    this.driver = driver;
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

  @Override
  public double busyShare() {
    return driver.busyShare();
  }
}
