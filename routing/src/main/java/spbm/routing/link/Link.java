package spbm.routing.link;

import spbm.routing.node.Counter;
import spbm.routing.node.Counters;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.Writer;

/** Puts bodies into envelopes on their way to the radio, and takes them out on their way back. */
public final class Link {
  private static final int VERSION_1 = 0x10;
  private static final int ENVELOPE_BYTES = 3;

  private final Radio radio;
  private final Listener listener;
  private final Counters counters;
  private final Writer frame = new Writer();

  /** Takes whole bodies. */
  public interface Listener {
    void onBody(long from, boolean broadcast, byte[] bytes, int offset, int length);

    /** The length is zero when the body that was lost cannot be had. */
    void onUnicastFailed(long to, byte[] bytes, int offset, int length);
  }

  public Link(Radio radio, Listener listener, Counters counters) {
    this.radio = radio;
    this.listener = listener;
    this.counters = counters;
  }

  /** Bodies with the same flow number share one fair part of the air. */
  public void send(long to, Writer body, Priority priority, long flow) {
    frame.clear().u8(VERSION_1).u16(body.length()).bytes(body);
    boolean data = priority != Priority.CONTROL;
    counters.increment(data ? Counter.DATA_FRAMES_SENT : Counter.CONTROL_FRAMES_SENT);
    counters.add(Counter.BYTES_SENT, frame.length());
    radio.transmit(to, frame.array(), 0, frame.length(), data);
  }

  public void onFrame(long from, boolean broadcast, byte[] bytes, int offset, int length) {
    counters.increment(Counter.FRAMES_RECEIVED);
    counters.add(Counter.BYTES_RECEIVED, length);
    if (isWhole(bytes, offset, length)) {
      listener.onBody(
          from, broadcast, bytes, offset + ENVELOPE_BYTES, Bytes.u16(bytes, offset + 1));
    } else {
      counters.increment(Counter.DROP_MALFORMED);
    }
  }

  public void onUnicastFailed(long to, byte[] bytes, int offset, int length) {
    int bodyBytes = isWhole(bytes, offset, length) ? Bytes.u16(bytes, offset + 1) : 0;
    listener.onUnicastFailed(to, bytes, offset + ENVELOPE_BYTES, bodyBytes);
  }

  public void onRadioReady() {}

  private static boolean isWhole(byte[] bytes, int offset, int length) {
    return length >= ENVELOPE_BYTES
        && bytes[offset] == VERSION_1
        && Bytes.u16(bytes, offset + 1) <= length - ENVELOPE_BYTES;
  }
}
