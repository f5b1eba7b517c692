package spbm.routing.protocols.amdlm;

import spbm.routing.geo.Position;
import spbm.routing.node.Neighbours;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.wire.Frame;

/**
 * Forgets a neighbour when, at the pace of its last two beacons, it crosses the range. A radio
 * without link feedback would lose every frame to it until it timed out.
 */
final class Departures {
  private final Node node;
  private final SoftTable<Track> tracks;
  private final Timers.Timer timer;
  private final long beaconNanos;

  private static final class Track extends SoftTable.Entry {
    double distanceMetres;
    long departureNanos = Timers.NEVER;
  }

  Departures(Node node) {
    this.node = node;
    tracks = new SoftTable<>(Neighbours.LIMIT, node.counters());
    timer = node.timers().create(this::forgetDeparted);
    beaconNanos = node.settings().nanos(LocationSettings.BEACON_INTERVAL);
  }

  void onBeacon(Frame frame) {
    if (frame.position() == Position.NONE || node.position() == Position.NONE) {
      return;
    }
    long now = node.nowNanos();
    double distanceMetres = node.area().distanceMetres(node.position(), frame.position());
    Track track = tracks.get(frame.sender());
    if (track == null) {
      track = new Track();
      track.distanceMetres = distanceMetres;
      tracks.add(frame.sender(), track, now);
    } else if (now - track.heardNanos() >= beaconNanos / 2) {
      double metresPerNano = (distanceMetres - track.distanceMetres) / (now - track.heardNanos());
      double leftNanos = (node.area().rangeMetres() - distanceMetres) / metresPerNano;
      boolean leaving = metresPerNano > 0 && leftNanos >= 0 && leftNanos < 3 * beaconNanos;
      track.departureNanos = leaving ? now + (long) leftNanos : Timers.NEVER;
      track.distanceMetres = distanceMetres;
      track.refresh(now);
      if (leaving) {
        timer.setWithin((long) leftNanos);
      }
    }
  }

  void expire() {
    tracks.expire(node.nowNanos() - 3 * beaconNanos);
  }

  int size() {
    return tracks.size();
  }

  private void forgetDeparted() {
    for (int i = 0; i < tracks.size(); i++) {
      Track track = tracks.valueAt(i);
      if (track.departureNanos <= node.nowNanos()) {
        track.departureNanos = Timers.NEVER;
        node.neighbours().remove(tracks.keyAt(i));
      } else if (track.departureNanos != Timers.NEVER) {
        timer.setWithin(track.departureNanos - node.nowNanos());
      }
    }
  }
}
