package spbm.daemon.port;

import org.jspecify.annotations.Nullable;
import spbm.daemon.driver.DriverReport;
import spbm.daemon.settings.InterfaceSettings;
import spbm.daemon.shim.Batch;
import spbm.daemon.shim.Errno;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Poller;
import spbm.daemon.shim.Shim;
import spbm.routing.link.Radio;
import spbm.routing.node.Counters;
import spbm.routing.node.Priority;
import spbm.routing.node.Timers;
import spbm.routing.stack.MeshNode;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.NodeId;

/**
 * One interface as a packet socket. It outlives the interface: while that is away, frames are
 * dropped.
 *
 * <p>Frames collect in a batch until {@link #flush}. The socket's send buffer is small, so when the
 * air is the bottleneck frames wait in the link's priority queue and not in the kernel.
 */
public final class RadioPort extends InterfaceStatus implements Radio {
  private static final int RECEIVE_SLOTS = 32;

  /**
   * Room for the burst of a neighbour that was held up. Unlike a mapped ring, the socket's queue
   * takes memory only while frames wait in it.
   */
  private static final int RECEIVE_BUFFER_BYTES = 4 << 20;

  /** The kernel doubles this, which gives about ten full frames: enough to keep a radio busy. */
  private static final int SEND_BUFFER_BYTES = 12 << 10;

  private static final int MAX_WINDOW_FRAMES = 32;
  private static final int CLOSED = -1;

  /** Linux takes 256 and up as 802.1D priorities: 7 is network control, 6 voice, 0 best effort. */
  private static final int[] SOCKET_PRIORITIES = {256 + 7, 256 + 6, 0};

  /** The locally administered bit and the next: flipping them makes an address's stand-in. */
  private static final long STAND_IN_BITS = 0x06L << 40;

  private static final long TWIN_CALL_NANOS = 5 * Timers.SECOND;

  private final Shim shim;
  private final Poller poller;
  private final int link;
  private final int token;
  private final int etherType;
  private final Counters counters;
  private final Batch incoming = new Batch(RECEIVE_SLOTS);
  private final Batch outgoing = new Batch(4);
  private final int[] outgoingPriorities = new int[Batch.MAX_ENTRIES];
  private final byte[] frame = new byte[Batch.SLOT_BYTES];
  private final byte[] header = new byte[HEADER_BYTES];
  private int descriptor = CLOSED;
  private int interfaceIndex;
  private long address;
  private int nextPriority;
  private int socketPriority;
  private long nextTwinCallNanos = TWIN_CALL_NANOS;
  private int firstUnsent;
  private boolean stalled;

  /**
   * How many frames may collect. Small after a stall, since collected frames have lost priority.
   */
  private int windowFrames = 1;

  RadioPort(
      Shim shim,
      Poller poller,
      int link,
      InterfaceSettings settings,
      int etherType,
      Counters counters) {
    super(settings);
    this.shim = shim;
    this.poller = poller;
    this.link = link;
    token = RadioPorts.FIRST_TOKEN + link % (Poller.TOKENS - RadioPorts.FIRST_TOKEN);
    this.etherType = etherType;
    this.counters = counters;
    counters.register(PortCounter.values());
    Bytes.put(header, 12, 2, etherType);
  }

  /** Follows the interface as it now is. */
  void attach(InterfaceState radio) {
    address = radio.address();
    Bytes.put(header, 6, 6, address);
    if (descriptor != CLOSED && interfaceIndex == radio.index()) {
      describe(radio);
      return;
    }
    detach();
    int opened = shim.radioOpen(SEND_BUFFER_BYTES, RECEIVE_BUFFER_BYTES);
    descriptor = Errno.check(opened, "open a packet socket");
    int bound = shim.radioBind(descriptor, radio.index(), etherType);
    if (bound == Errno.NO_DEVICE) {
      detach();
      return;
    }
    Errno.check(bound, "open a packet socket");
    interfaceIndex = radio.index();
    // A driver without the status stays silent, so the routers never depend on it.
    if (settings.acknowledgements()) {
      shim.radioAskStatus(descriptor);
    }
    poller.watch(descriptor, token, Poller.READABLE);
    describe(radio);
  }

  void onReport(long nowNanos, DriverReport latest) {
    report = latest;
    int strangers = latest.stations().size();
    strangers -= latest.stations().get(address ^ STAND_IN_BITS) == null ? 0 : 1;
    if (latest.kind() == DriverReport.Kind.AD_HOC && strangers == 0) {
      callTwin(nowNanos);
    }
  }

  /**
   * Linux drops 802.11 frames from a radio's own address, so twins never hear each other. A radio
   * that hears nobody therefore sends an empty frame from a stand-in address, which a twin knows.
   */
  private void callTwin(long nowNanos) {
    if (nowNanos >= nextTwinCallNanos && hasCarrier() && ready()) {
      nextTwinCallNanos = nowNanos + TWIN_CALL_NANOS;
      Bytes.put(header, 6, 6, address ^ STAND_IN_BITS);
      transmit(NodeId.BROADCAST, frame, 0, 0, false);
      Bytes.put(header, 6, 6, address);
    }
  }

  public void detach() {
    if (descriptor != CLOSED) {
      countOverruns();
      shim.close(descriptor);
      descriptor = CLOSED;
    }
    stalled = false;
    state = null;
    socketPriority = 0;
    flush();
  }

  @Override
  public boolean ready() {
    return !stalled;
  }

  @Override
  public void setPriority(Priority priority) {
    boolean sorted = report.isRadio() && settings.accessCategories();
    nextPriority = sorted ? SOCKET_PRIORITIES[priority.ordinal()] : 0;
  }

  @Override
  public void transmit(long to, byte[] bytes, int offset, int length, boolean data) {
    if (!outgoing.hasRoomFor(HEADER_BYTES + length)) {
      counters.increment(PortCounter.DROP_RADIO_SEND);
      return;
    }
    Bytes.put48(header, 0, to);
    outgoingPriorities[outgoing.size()] = nextPriority;
    outgoing.add(header, HEADER_BYTES, bytes, offset, length);
    if (outgoing.size() >= windowFrames || !outgoing.hasRoomFor(Batch.SLOT_BYTES)) {
      flush();
    }
  }

  /** Sends what has collected, as far as the radio takes it. */
  void flush() {
    if (stalled || outgoing.size() == 0) {
      return;
    }
    while (firstUnsent < outgoing.size()) {
      int sent = sendRun();
      if (sent == Errno.WOULD_BLOCK) {
        stall();
        return;
      }
      if (sent <= 0) {
        counters.increment(PortCounter.DROP_RADIO_SEND);
      }
      firstUnsent += Math.max(sent, 1);
    }
    outgoing.clear();
    firstUnsent = 0;
    windowFrames = Math.min(windowFrames + 1, MAX_WINDOW_FRAMES);
  }

  /** Sends the next frames that have one priority, since that belongs to the socket. */
  private int sendRun() {
    int priority = outgoingPriorities[firstUnsent];
    int end = firstUnsent + 1;
    while (end < outgoing.size() && outgoingPriorities[end] == priority) {
      end++;
    }
    if (priority != socketPriority && shim.radioSetPriority(descriptor, priority) == 0) {
      socketPriority = priority;
    }
    return shim.send(descriptor, outgoing.address(), firstUnsent, end - firstUnsent);
  }

  /** Acts on what the poller's last wait found. Without a node, frames are read and dropped. */
  void serve(long nowNanos, @Nullable MeshNode node) {
    if (descriptor == CLOSED) {
      return;
    }
    if (poller.found(token, Poller.WRITABLE) && stalled) {
      resume(nowNanos, node);
    }
    if (poller.found(token, Poller.FAULTED)) {
      readStatus(nowNanos, node);
    }
    if (poller.found(token, Poller.READABLE)) {
      receive(nowNanos, node);
    }
  }

  /** Brings the count of frames that the kernel dropped up to date. */
  public void countOverruns() {
    counters.add(PortCounter.DROP_RADIO_OVERRUN, Math.max(0, shim.radioOverruns(descriptor)));
  }

  private void stall() {
    counters.increment(PortCounter.RADIO_STALLS);
    stalled = true;
    windowFrames = 0;
    poller.watch(descriptor, token, Poller.READABLE | Poller.WRITABLE);
  }

  private void resume(long nowNanos, @Nullable MeshNode node) {
    stalled = false;
    poller.watch(descriptor, token, Poller.READABLE);
    flush();
    if (!stalled && node != null) {
      node.onRadioReady(nowNanos);
    }
  }

  private void receive(long nowNanos, @Nullable MeshNode node) {
    int count = shim.receive(descriptor, incoming.address());
    // Each slot on offer costs time, whether or not a frame comes for it.
    incoming.setSlots(Math.min(RECEIVE_SLOTS, 4 + 2 * Math.max(0, count)));
    for (int i = 0; i < count; i++) {
      handOn(nowNanos, node, incoming.copy(i, frame));
    }
  }

  private void handOn(long nowNanos, @Nullable MeshNode node, int length) {
    long to = Bytes.u48(frame, 0);
    // A bridge or a promiscuous interface also shows frames between others.
    if (node != null && length >= HEADER_BYTES && (to == address || to == NodeId.BROADCAST)) {
      long mac = Bytes.u48(frame, 6);
      boolean twinCall = length == HEADER_BYTES && mac == (address ^ STAND_IN_BITS);
      long from = LinkAddress.of(link, twinCall ? address : mac);
      node.onRadioFrame(
          nowNanos, from, to == NodeId.BROADCAST, frame, HEADER_BYTES, length - HEADER_BYTES);
    }
  }

  /** An 802.11 driver hands each unicast frame back, and says whether it was acknowledged. */
  private void readStatus(long nowNanos, @Nullable MeshNode node) {
    int count = shim.radioStatus(descriptor, incoming.address());
    for (int i = 0; i < count; i++) {
      if (incoming.isAcknowledged(i)) {
        counters.increment(PortCounter.UNICASTS_ACKNOWLEDGED);
      } else if (incoming.isUnacknowledged(i)) {
        int length = incoming.copy(i, frame) - HEADER_BYTES;
        long to = Bytes.u48(frame, 0);
        if (node != null && length >= 0 && to != NodeId.BROADCAST) {
          node.onUnicastFailed(nowNanos, LinkAddress.of(link, to), frame, HEADER_BYTES, length);
        }
      }
    }
  }
}
