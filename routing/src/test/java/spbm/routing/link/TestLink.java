package spbm.routing.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import spbm.routing.node.Counters;
import spbm.routing.node.Metric;
import spbm.routing.node.Priority;
import spbm.routing.node.Timers;
import spbm.routing.settings.Settings;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/** A link whose radio, clock and listener a test controls. */
final class TestLink implements Radio, Link.Listener {
  final long id;
  final Timers timers = new Timers();
  final Counters counters = new Counters();
  final Link link;
  final List<Sent> sent = new ArrayList<>();
  final List<byte[]> bodies = new ArrayList<>();
  final List<byte[]> failed = new ArrayList<>();
  int mtu = 1500;

  /** How many more frames the radio takes. */
  int credit = Integer.MAX_VALUE;

  record Sent(long from, long to, byte[] bytes) {}

  TestLink(long id) {
    this.id = id;
    link = new Link(id, 0x0102, Settings.defaults(LinkSettings.ALL), this, this, timers, counters);
  }

  /** A body of that length whose bytes count up from the tag. */
  static byte[] body(int tag, int length) {
    byte[] body = new byte[length];
    for (int i = 0; i < length; i++) {
      body[i] = (byte) (tag + i + i / 256);
    }
    return body;
  }

  void send(long to, byte[] body, Priority priority, long flow) {
    link.send(to, new Writer().bytes(body, 0, body.length), priority, flow, true);
  }

  void broadcast(byte[] body) {
    send(NodeId.BROADCAST, body, Priority.BULK, 0);
  }

  /** The frames that left since the last call. */
  List<Sent> drain() {
    List<Sent> frames = new ArrayList<>(sent);
    sent.clear();
    return frames;
  }

  void hear(Sent frame) {
    link.onFrame(frame.from, frame.to == NodeId.BROADCAST, frame.bytes, 0, frame.bytes.length);
  }

  void hear(List<Sent> frames) {
    frames.forEach(this::hear);
  }

  void allow(int frames) {
    credit = frames;
    link.onRadioReady();
  }

  void pass(long nanos) {
    long end = timers.nowNanos() + nanos;
    while (timers.nextDeadlineNanos() <= end) {
      timers.setNow(timers.nextDeadlineNanos());
      timers.fireDue();
    }
    timers.setNow(end);
  }

  long count(Metric metric) {
    return counters.get(metric);
  }

  @Override
  public int mtu() {
    return mtu;
  }

  @Override
  public boolean ready() {
    return credit > 0;
  }

  @Override
  public void transmit(long to, byte[] frame, int offset, int length, boolean data) {
    assertThat(credit--).isPositive();
    assertThat(length).isLessThanOrEqualTo(mtu);
    sent.add(new Sent(id, to, Arrays.copyOfRange(frame, offset, offset + length)));
  }

  @Override
  public void onBody(long from, boolean broadcast, byte[] bytes, int offset, int length) {
    bodies.add(Arrays.copyOfRange(bytes, offset, offset + length));
  }

  @Override
  public void onUnicastFailed(long to, byte[] bytes, int offset, int length) {
    failed.add(Arrays.copyOfRange(bytes, offset, offset + length));
  }
}
