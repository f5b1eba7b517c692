package spbm.lab.sim.radio;

import java.util.ArrayDeque;
import spbm.lab.sim.field.Channel;
import spbm.lab.sim.time.EventQueue;

/** A radio without contention, loss or a limit on its rate: each frame arrives after a moment. */
final class IdealMac extends SimulatedRadio {
  /** About what a frame takes between two daemons on one machine. */
  private static final long DELAY_NANOS = 200_000;

  /** Only a protocol that multiplies frames without end gets this far. */
  private static final int MAX_IN_FLIGHT = 100_000;

  private final ArrayDeque<Flight> flights = new ArrayDeque<>();
  private final EventQueue.Alarm arrival;

  /** The step is its place in the unicast rates. */
  private record Flight(QueuedFrame frame, int step, long arrivalNanos) {}

  IdealMac(Spectrum spectrum, int node, long address, RadioOwner owner) {
    super(spectrum, node, address, owner);
    arrival = agenda.alarm(this::arrive);
  }

  @Override
  public boolean ready() {
    return true;
  }

  @Override
  public void reset() {
    super.reset();
    flights.clear();
    arrival.cancel();
  }

  @Override
  void send(QueuedFrame frame) {
    if (flights.size() == MAX_IN_FLIGHT) {
      throw new IllegalStateException(
          "node " + node + " sent " + MAX_IN_FLIGHT + " frames at once: a storm");
    }
    int step = rates.step(frame.to(), 0, agenda.nowNanos());
    flights.add(new Flight(frame, step, agenda.nowNanos() + DELAY_NANOS));
    if (flights.size() == 1) {
      arrival.setAt(flights.element().arrivalNanos);
    }
    countFrame(frame, frame.broadcast() ? phy.broadcastRate : phy.unicastRates.get(step), false);
  }

  @Override
  double surveyedShare() {
    return 0;
  }

  private void arrive() {
    Flight flight = flights.remove();
    QueuedFrame frame = flight.frame;
    if (!flights.isEmpty()) {
      arrival.setAt(flights.element().arrivalNanos);
    }
    Channel channel = spectrum.channel;
    int listeners = channel.reach(node);
    boolean acknowledged = frame.broadcast();
    for (int i = 0; i < listeners; i++) {
      SimulatedRadio listener = spectrum.radios[channel.listener(i)];
      if (listener != null && (frame.broadcast() || listener.address == frame.to())) {
        if (!frame.broadcast()) {
          acknowledged = channel.hearsBack(node, i);
          countBytes(frame, phy.replyRates.get(flight.step), Phy.ACK_BYTES);
        }
        listener.rates.onHeard(address, channel.weakness(i), agenda.nowNanos());
        listener.owner.onFrame(address, frame.broadcast(), frame.bytes());
      }
    }
    if (!acknowledged) {
      giveUp(frame);
    }
  }
}
