package spbm.lab.sim;

import java.util.ArrayDeque;
import java.util.Arrays;
import spbm.lab.sim.radio.QueuedFrame;
import spbm.lab.sim.radio.RadioOwner;
import spbm.lab.sim.time.EventQueue;
import spbm.routing.link.Radio;
import spbm.routing.node.LinkType;
import spbm.routing.wire.NodeId;

/** One end of a full-duplex cable, or of a tunnel, at 100 Mbit/s. It loses nothing. */
final class Cable implements Radio {
  private static final int KBIT = 100_000;

  /** Ethernet's header, checksum, preamble and gap. */
  private static final int OVERHEAD_BYTES = 38;

  /** What VXLAN leaves of 1,500 bytes, and a usual way through the Internet. */
  private static final int TUNNEL_MTU = 1450;

  private static final long TUNNEL_DELAY_NANOS = 20_000_000;

  private final EventQueue agenda;
  private final long mac;
  private final RadioOwner owner;
  private final boolean tunnel;
  private final ArrayDeque<Flight> flights = new ArrayDeque<>();
  private final EventQueue.Alarm free;
  private final EventQueue.Alarm arrival;
  private Cable farEnd = this;
  private long freeNanos;

  private record Flight(QueuedFrame frame, long arrivalNanos) {}

  Cable(EventQueue agenda, long mac, RadioOwner owner, boolean tunnel) {
    this.agenda = agenda;
    this.mac = mac;
    this.owner = owner;
    this.tunnel = tunnel;
    free = agenda.alarm(owner::onRadioReady);
    arrival = agenda.alarm(this::arrive);
  }

  void connect(Cable other) {
    farEnd = other;
    other.farEnd = this;
  }

  @Override
  public int mtu() {
    return tunnel ? TUNNEL_MTU : 1500;
  }

  @Override
  public LinkType type() {
    return LinkType.WIRED;
  }

  @Override
  public int broadcastKbit() {
    return KBIT;
  }

  @Override
  public int unicastKbit(long station) {
    return KBIT;
  }

  @Override
  public boolean ready() {
    return agenda.nowNanos() >= freeNanos;
  }

  @Override
  public void transmit(long to, byte[] bytes, int offset, int length, boolean data) {
    byte[] copy = Arrays.copyOfRange(bytes, offset, offset + length);
    QueuedFrame frame = new QueuedFrame(to, copy, data, length + OVERHEAD_BYTES);
    freeNanos = agenda.nowNanos() + 8_000_000L * frame.macBytes() / KBIT;
    free.setAt(freeNanos);
    flights.add(new Flight(frame, freeNanos + (tunnel ? TUNNEL_DELAY_NANOS : 0)));
    arrival.setAt(flights.element().arrivalNanos());
    owner.onAir(frame);
  }

  private void arrive() {
    QueuedFrame frame = flights.remove().frame();
    if (!flights.isEmpty()) {
      arrival.setAt(flights.element().arrivalNanos());
    }
    if (frame.to() == NodeId.BROADCAST || frame.to() == farEnd.mac) {
      farEnd.owner.onFrame(mac, frame.broadcast(), frame.bytes());
    }
  }
}
