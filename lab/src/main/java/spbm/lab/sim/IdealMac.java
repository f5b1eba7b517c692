package spbm.lab.sim;

import java.util.ArrayDeque;
import spbm.lab.sim.field.Channel;
import spbm.lab.sim.time.EventQueue;

/** A radio without contention, loss or a limit on its rate: each frame arrives after a moment. */
final class IdealMac implements Mac {
  /** About what a frame takes between two daemons on one machine. */
  private static final long DELAY_NANOS = 200_000;

  /** Only a protocol that multiplies frames without end gets this far. */
  private static final int MAX_IN_FLIGHT = 100_000;

  private final World world;
  private final Station station;
  private final ArrayDeque<Flight> flights = new ArrayDeque<>();
  private final EventQueue.Alarm arrival;

  private record Flight(QueuedFrame frame, long arrivalNanos) {}

  IdealMac(World world, Station station) {
    this.world = world;
    this.station = station;
    arrival = world.agenda.alarm(this::arrive);
  }

  @Override
  public boolean ready() {
    return true;
  }

  @Override
  public void send(QueuedFrame frame) {
    if (flights.size() == MAX_IN_FLIGHT) {
      throw new IllegalStateException(
          "node " + station.index + " sent " + MAX_IN_FLIGHT + " frames at once: a storm");
    }
    flights.add(new Flight(frame, world.agenda.nowNanos() + DELAY_NANOS));
    if (flights.size() == 1) {
      arrival.setAt(flights.element().arrivalNanos);
    }
    station.onAir(frame, world.phy.frameNanos(frame), false);
  }

  @Override
  public void reset() {
    flights.clear();
    arrival.cancel();
  }

  private void arrive() {
    QueuedFrame frame = flights.remove().frame;
    if (!flights.isEmpty()) {
      arrival.setAt(flights.element().arrivalNanos);
    }
    Channel channel = world.channel;
    int listeners = channel.reach(station.index);
    boolean acknowledged = frame.broadcast();
    for (int i = 0; i < listeners; i++) {
      Station listener = world.stations[channel.listener(i)];
      if (frame.broadcast()) {
        listener.onFrame(station, frame);
      } else if (listener.id == frame.to()) {
        acknowledged = channel.hearsBack(station.index, i);
        world.tally.addBytes(frame, Phy.ACK_BYTES, world.phy.ackNanos);
        listener.onFrame(station, frame);
      }
    }
    if (!acknowledged) {
      station.onUnacknowledged(frame);
    }
  }
}
