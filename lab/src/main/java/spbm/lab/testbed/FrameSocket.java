package spbm.lab.testbed;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjLongConsumer;
import spbm.routing.wire.Bytes;

/** A packet socket: sees every Ethernet frame on one interface, and sends any. */
public final class FrameSocket implements AutoCloseable {
  private static final short AF_PACKET = 17;
  private static final int SOCK_RAW = 3;
  private static final int SOL_PACKET = 263;
  private static final int PACKET_ADD_MEMBERSHIP = 1;
  private static final short PACKET_MR_PROMISC = 1;
  private static final int ETH_P_ALL = 3;

  private final KernelSocket socket;
  private final int interfaceIndex;
  private final List<AirFrame> frames = new ArrayList<>();

  /** A socket that only sends, until {@link #listen} is called. */
  public FrameSocket(Namespace namespace, String interfaceName) {
    socket = new KernelSocket(namespace, AF_PACKET, SOCK_RAW);
    interfaceIndex = socket.interfaceIndex(interfaceName);
  }

  public FrameSocket listen() {
    ByteBuffer request = KernelSocket.struct(16).putInt(interfaceIndex).putShort(PACKET_MR_PROMISC);
    socket.option(SOL_PACKET, PACKET_ADD_MEMBERSHIP, request);
    socket.bind(linkAddress(ETH_P_ALL));
    return this;
  }

  public synchronized void send(AirFrame frame) {
    socket.send(frame.bytes(), linkAddress(frame.etherType()));
  }

  /** All frames so far, in order. */
  public synchronized List<AirFrame> frames() {
    socket.drain(message -> frames.add(new AirFrame(message.data())));
    return List.copyOf(frames);
  }

  /** Like {@link #frames}, but forgets what it returns. */
  public synchronized List<AirFrame> take() {
    List<AirFrame> taken = frames();
    frames.clear();
    return taken;
  }

  /** Has the kernel note when each frame arrives, for {@link #takeStamped}. */
  public FrameSocket stampArrivals() {
    socket.stampArrivals();
    return this;
  }

  /**
   * Hands over the frames that wait in the kernel, each with its time of arrival in nanoseconds.
   */
  public synchronized void takeStamped(ObjLongConsumer<AirFrame> consumer) {
    socket.drain(message -> consumer.accept(new AirFrame(message.data()), socket.arrivalNanos()));
  }

  /** The frames so far that show the text in the clear. */
  public List<AirFrame> containing(String text) {
    return frames().stream().filter(frame -> frame.contains(text)).toList();
  }

  @Override
  public synchronized void close() {
    socket.close();
  }

  private byte[] linkAddress(int etherType) {
    byte[] address = KernelSocket.struct(20).putShort(AF_PACKET).putInt(4, interfaceIndex).array();
    Bytes.put(address, 2, 2, etherType);
    return address;
  }
}
