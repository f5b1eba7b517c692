package spbm.routing.link;

import java.util.List;
import java.util.function.LongFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.Counter;
import spbm.routing.node.Counters;
import spbm.routing.node.LinkCounter;
import spbm.routing.node.LinkStatus;
import spbm.routing.node.Priority;
import spbm.routing.node.Timers;
import spbm.routing.sealing.Aead;
import spbm.routing.sealing.KeyWarnings;
import spbm.routing.sealing.MeshKey;
import spbm.routing.sealing.ReplayGuard;
import spbm.routing.sealing.Sealer;
import spbm.routing.settings.Settings;
import spbm.routing.wire.Bundle;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.Envelope;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/**
 * Carries bodies over one hop. On the way out a body waits for the radio if it must, is cut to the
 * radio's MTU, and is sealed if there is a key; on the way in that is undone. Cutting and sealing
 * happen as each frame leaves, so what waits follows a change of the MTU or of the key.
 */
public final class Link {
  /** The largest IP packet with the mesh's headers and a long route. */
  public static final int MAX_BODY_BYTES = 68 * 1024;

  /** The least MTU of IPv4. A radio that claims less, as one that is gone may, is not believed. */
  private static final int MIN_MTU = 68;

  private final Settings settings;
  private final Radio radio;
  private final Listener listener;
  private final Timers timers;
  private final Counters counters;
  private final Buffers buffers = new Buffers();
  private final KeyWarnings keyWarnings = new KeyWarnings();
  private final QueuedBody direct = new QueuedBody();
  private final Writer frame = new Writer();
  private final Bundle bundle = new Bundle();
  private final Writer bundled = new Writer();
  private final QueuedBody bundleBody = new QueuedBody();
  private final FragmentedBodies fragmented = new FragmentedBodies(buffers);
  private final Receivers receivers;
  private final LinkView status;
  private long id;
  private @Nullable SendQueue queue;
  private @Nullable Reassembly reassembly;
  private @Nullable Sealing sealing;
  private boolean handshakeWanted;
  private int nextNumber;

  /** Takes whole bodies. */
  public interface Listener {
    void onBody(long from, boolean broadcast, byte[] bytes, int offset, int length);

    /** The length is zero when the body that was lost cannot be had, or came back already. */
    void onUnicastFailed(long to, byte[] bytes, int offset, int length);
  }

  /** The epoch differs between runs, so that a restart does not reuse the numbers of fragments. */
  public Link(
      long id,
      int epoch,
      Settings settings,
      Radio radio,
      Listener listener,
      Timers timers,
      Counters counters) {
    this.id = id;
    this.settings = settings;
    this.radio = radio;
    this.listener = listener;
    this.timers = timers;
    this.counters = counters;
    nextNumber = epoch;
    receivers = new Receivers(timers, counters);
    status = new LinkView(radio, timers);
    counters.register(LinkCounter.values());
  }

  /** Seals with the first key from now on, and accepts either. */
  public void setKeys(List<MeshKey> keys, RandomGenerator entropy, Aead cipher) {
    if (keys.isEmpty() || keys.size() > MeshKey.MAX_AT_ONCE) {
      throw new IllegalArgumentException("a node takes one or two keys, not " + keys.size());
    }
    LongFunction<Sealer> sealerFor = mac -> new Sealer(mac, keys, cipher);
    if (sealing == null) {
      sealing = new Sealing(id, sealerFor, entropy, new Guarded(), timers, counters);
    } else {
      sealing.setKeys(sealerFor);
    }
  }

  public long mac() {
    return id;
  }

  public void setMac(long mac) {
    id = mac;
    if (sealing != null) {
      sealing.setMac(mac);
    }
  }

  public LinkStatus status() {
    return status;
  }

  public Receivers receivers() {
    return receivers;
  }

  public boolean isSealed() {
    return sealing != null;
  }

  public List<String> warnings() {
    return keyWarnings.lines(timers.nowNanos());
  }

  /** How many bodies wait for the radio. */
  public int waiting() {
    return queue == null ? 0 : queue.size();
  }

  /** How long the oldest of them has waited. */
  public long delayNanos() {
    return queue == null ? 0 : queue.delayNanos(timers.nowNanos());
  }

  /** Takes one body that waits for a neighbour back into {@code out}. False if none waits. */
  public boolean recall(long to, Writer out) {
    return queue != null && queue.recall(to, out);
  }

  public int tableEntries() {
    return waiting()
        + (reassembly == null ? 0 : reassembly.size())
        + (sealing == null ? 0 : sealing.guard.size());
  }

  /** Bodies with the same flow number share one fair part of the air. */
  public void send(long to, Writer body, Priority priority, long flow, boolean data) {
    if (body.length() > MAX_BODY_BYTES) {
      counters.increment(LinkCounter.DROP_TOO_LARGE);
      return;
    }
    direct.bytes = body.array();
    direct.length = body.length();
    direct.sentBytes = 0;
    direct.to = to;
    direct.data = data;
    direct.priority = priority;
    boolean othersWait = waiting() > 0;
    while (!othersWait && !direct.isDone() && radio.ready()) {
      sendNextFrame(direct);
    }
    if (!direct.isDone()) {
      if (queue == null) {
        queue = new SendQueue(settings, buffers, counters);
      }
      counters.increment(LinkCounter.PACKETS_QUEUED);
      status.onQueued();
      queue.add(direct, flow, timers.nowNanos());
    }
    if (othersWait) {
      onRadioReady();
    }
  }

  public void onRadioReady() {
    if (handshakeWanted && sealing != null && radio.ready()) {
      handshakeWanted = false;
      sendHandshake(sealing);
    }
    while (queue != null && queue.size() > 0 && radio.ready()) {
      QueuedBody body = queue.next(timers.nowNanos());
      if (body != null) {
        sendNextFrame(withCompany(body, queue));
        queue.removeDone();
      }
    }
  }

  public void onFrame(long from, boolean broadcast, byte[] bytes, int offset, int length) {
    counters.increment(Counter.FRAMES_RECEIVED);
    counters.add(Counter.BYTES_RECEIVED, length);
    status.onFrame(broadcast ? NodeId.BROADCAST : from, length);
    int frameBytes = Envelope.frameBytes(bytes, offset, length);
    if (frameBytes < 0) {
      counters.increment(Counter.DROP_MALFORMED);
      return;
    }
    int flags = Bytes.u8(bytes, offset);
    boolean sealed = (flags & Envelope.SEALED) != 0;
    if (!Envelope.isKnown(flags)) {
      counters.increment(LinkCounter.DROP_UNKNOWN_VERSION);
    } else if (sealing == null && sealed) {
      refuse(LinkCounter.DROP_OTHER_KEY, KeyWarnings.Kind.NEIGHBOUR_SEALED, from);
    } else if (sealing == null) {
      unpack(from, broadcast, flags, bytes, offset + Envelope.BYTES, frameBytes - Envelope.BYTES);
    } else if (sealed) {
      LinkCounter refusal = sealing.onFrame(from, broadcast, bytes, offset, frameBytes);
      if (refusal != null) {
        refuse(refusal, KeyWarnings.Kind.OTHER_KEY, from);
      }
    } else {
      refuse(LinkCounter.DROP_UNSEALED, KeyWarnings.Kind.NEIGHBOUR_OPEN, from);
    }
  }

  public void onUnicastFailed(long to, byte[] bytes, int offset, int length) {
    status.onFailureReported();
    int frameBytes = Envelope.frameBytes(bytes, offset, length);
    int flags = frameBytes < 0 ? -1 : Bytes.u8(bytes, offset) ^ Envelope.VERSION_1;
    int others = flags & ~Envelope.FRAGMENT;
    if (others == 0) {
      handBack(to, flags, bytes, offset + Envelope.BYTES, frameBytes - Envelope.BYTES);
    } else if (others == Envelope.SEALED
        && sealing != null
        && sealing.openOwn(to, bytes, offset, frameBytes)) {
      handBack(to, flags, sealing.opened.array(), 0, sealing.opened.length());
    } else {
      listener.onUnicastFailed(to, bytes, offset, 0);
    }
  }

  private void handBack(long to, int flags, byte[] content, int offset, int length) {
    if ((flags & Envelope.FRAGMENT) == 0) {
      listener.onUnicastFailed(to, content, offset, length);
      return;
    }
    QueuedBody body = length < 2 ? null : fragmented.take(to, Bytes.u16(content, offset));
    if (body == null) {
      listener.onUnicastFailed(to, content, offset, 0);
      return;
    }
    if (queue != null) {
      queue.abandon(body.number);
    }
    listener.onUnicastFailed(to, body.bytes, 0, body.length);
    fragmented.recycle(body);
  }

  private void refuse(LinkCounter reason, KeyWarnings.Kind warning, long from) {
    counters.increment(reason);
    keyWarnings.note(warning, from, timers.nowNanos());
  }

  private void unpack(
      long from, boolean broadcast, int flags, byte[] content, int offset, int length) {
    if ((flags & Envelope.FRAGMENT) == 0) {
      listener.onBody(from, broadcast, content, offset, length);
      return;
    }
    if (reassembly == null) {
      reassembly = new Reassembly(listener, buffers, timers, counters);
    }
    reassembly.onFragment(from, broadcast, content, offset, length);
  }

  /** The body itself, or a bundle of it and others that wait. */
  private QueuedBody withCompany(QueuedBody body, SendQueue waiting) {
    if (body.sentBytes > 0 || waiting.size() == 1 || !receivers.readsBundles(body.to)) {
      return body;
    }
    bundle.begin(contentRoomBytes(body.to));
    if (bundle.add(body.bytes, body.length)) {
      waiting.fill(bundle, body, timers.nowNanos());
    }
    if (bundle.size() < 2) {
      return body;
    }
    counters.add(LinkCounter.PACKETS_BUNDLED, bundle.size());
    bundle.writeTo(bundled.clear());
    bundleBody.describe(body, bundled.array());
    bundleBody.length = bundled.length();
    body.sentBytes = body.length;
    return bundleBody;
  }

  private int contentRoomBytes(long to) {
    int mtu = Math.max(MIN_MTU, Math.min(receivers.mtu(to), radio.mtu()));
    return mtu
        - (sealing == null ? Envelope.BYTES : Envelope.SEALED_HEADER_BYTES + Envelope.TAG_BYTES);
  }

  private void sendNextFrame(QueuedBody body) {
    int roomBytes = contentRoomBytes(body.to);
    int flags = body.sentBytes == 0 && body.length <= roomBytes ? 0 : Envelope.FRAGMENT;
    if (sealing == null) {
      frame.clear().u8(Envelope.VERSION_1 | flags).u16(0);
      cut(body, flags, roomBytes, frame);
      Bytes.put16(frame.array(), 1, frame.length() - Envelope.BYTES);
    } else {
      cut(body, flags, roomBytes, sealing.plain.clear());
      sealing.seal(frame, flags, body.to, sealing.plain);
    }
    transmit(body.to, body.priority, body.data);
  }

  private void cut(QueuedBody body, int flags, int roomBytes, Writer out) {
    int count = body.length;
    if (flags == Envelope.FRAGMENT) {
      if (body.sentBytes == 0) {
        body.number = nextNumber++;
        counters.increment(LinkCounter.PACKETS_FRAGMENTED);
        if (body.to != NodeId.BROADCAST) {
          fragmented.keep(body);
        }
      }
      out.u16(body.number).u48((long) body.sentBytes << 24 | body.length);
      count = Math.min(body.length - body.sentBytes, roomBytes - Envelope.FRAGMENT_HEADER_BYTES);
    }
    out.bytes(body.bytes, body.sentBytes, count);
    body.sentBytes += count;
  }

  private void transmit(long to, Priority priority, boolean data) {
    counters.increment(data ? Counter.DATA_FRAMES_SENT : Counter.CONTROL_FRAMES_SENT);
    counters.add(Counter.BYTES_SENT, frame.length());
    status.onFrame(to, frame.length());
    radio.setPriority(priority);
    radio.transmit(to, frame.array(), 0, frame.length(), data);
  }

  private void sendHandshake(Sealing with) {
    Writer echoes = with.guard.takeHandshake();
    if (echoes.length() > 0) {
      with.seal(frame, Envelope.HANDSHAKE, NodeId.BROADCAST, echoes);
      counters.increment(LinkCounter.HANDSHAKES_SENT);
      transmit(NodeId.BROADCAST, Priority.CONTROL, false);
    }
  }

  private final class Guarded implements ReplayGuard.Owner {
    @Override
    public void onFresh(
        long from, boolean broadcast, int flags, byte[] content, int offset, int length) {
      unpack(from, broadcast, flags, content, offset, length);
    }

    @Override
    public int roomBytes() {
      return contentRoomBytes(NodeId.BROADCAST);
    }

    @Override
    public void wantHandshake() {
      handshakeWanted = true;
      onRadioReady();
    }
  }
}
