package spbm.daemon.state;

import spbm.routing.node.Metric;

/** What the control socket and HTTP count, and the sizes that they report. */
public enum ControlMetric implements Metric {
  NEIGHBORS("nodes heard lately"),
  TABLE_ENTRIES("entries in all routing tables"),
  CONTROL_REQUESTS("requests on the control socket"),
  CONTROL_REQUESTS_REFUSED("requests on the control socket that got an error"),
  CONTROL_CONNECTIONS_DROPPED("control connections refused or closed at a limit"),
  HTTP_REQUESTS("HTTP requests"),
  HTTP_REQUESTS_REFUSED("HTTP requests that got an error"),
  HTTP_CONNECTIONS_DROPPED("HTTP connections refused or closed at a limit");

  private final String description;

  ControlMetric(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public boolean isGauge() {
    return this == NEIGHBORS || this == TABLE_ENTRIES;
  }
}
