package spbm.routing.wire;

/**
 * A reusable, checked view of a data message, the same in every protocol.
 *
 * <pre>
 * 0        6       10         14          15             17
 * | origin | epoch | sequence | hop limit | route length | route ... | IP packet ...
 * </pre>
 *
 * A message that is sent bare has a short form, for packets whose numbers fit it:
 *
 * <pre>
 * 0        6       9          11          12             13
 * | origin | epoch | sequence | hop limit | route length | route ... | IP packet ...
 * </pre>
 *
 * The route belongs to the protocol. The view is valid until its bytes are reused; {@link
 * #copyFrom} makes one that owns them.
 */
public final class DataPacket {
  public static final int HEADER_BYTES = 17;

  /** A source leaves this much room for a route; a protocol splits one that would be longer. */
  public static final int MAX_ROUTE_BYTES = 256;

  /**
   * In the short form, this many low bits of the epoch name a flow, and the rest the origin's run.
   */
  public static final int FLOW_BITS = 13;

  private final IpPacket ip = new IpPacket();
  private final Reader route = new Reader();
  private final Writer owned = new Writer();
  private long origin;
  private int epoch;
  private int sequence;
  private int hopLimit;
  private int routeOffset;
  private int routeLength;

  /** Whether the rest of the input is a data message. The other methods hold only after true. */
  public boolean read(Reader in) {
    origin = in.u48();
    epoch = in.i32();
    sequence = in.i32();
    hopLimit = in.u8();
    routeLength = in.u16();
    return readRest(in);
  }

  /** As {@link #read}, for the short form. */
  public boolean readShort(Reader in) {
    origin = in.u48();
    epoch = in.u24();
    sequence = in.u16();
    hopLimit = in.u8();
    routeLength = in.u8();
    return readRest(in);
  }

  private boolean readRest(Reader in) {
    routeOffset = in.offset();
    return in.skip(routeLength) && in.ok() && ip.wrap(in.array(), in.offset(), in.remaining());
  }

  /** Makes this a new packet, with an empty route, round a packet that was checked already. */
  public void originate(long origin, int epoch, int sequence, int hopLimit, IpPacket packet) {
    this.origin = origin;
    this.epoch = epoch;
    this.sequence = sequence;
    this.hopLimit = hopLimit;
    routeOffset = 0;
    routeLength = 0;
    ip.wrap(packet.array(), packet.offset(), packet.length());
  }

  /** Keeps another view's packet and route beyond the call that handed it over. */
  public void copyFrom(DataPacket other) {
    originate(other.origin, other.epoch, other.sequence, other.hopLimit, other.ip);
    routeLength = other.routeLength;
    owned.clear().bytes(other.ip.array(), other.routeOffset, routeLength);
    owned.bytes(other.ip.array(), other.ip.offset(), other.ip.length());
    ip.wrap(owned.array(), routeLength, other.ip.length());
  }

  /** Writes this packet for its next hop: with a new route, and one hop less to go. */
  public void write(Writer out, Writer newRoute) {
    out.u48(origin).u32(epoch).u32(sequence).u8(hopLimit - 1);
    out.u16(newRoute.length()).bytes(newRoute);
    out.bytes(ip.array(), ip.offset(), ip.length());
  }

  /** What the epochs of one run of a node have in common, in either form. */
  public static int runOf(int epoch) {
    return (epoch & 0xffffff) >>> FLOW_BITS;
  }

  public boolean fitsShortForm() {
    return epoch >>> 24 == 0 && sequence >>> 16 == 0;
  }

  /** As {@link #write}, for a packet that fits the short form and a route of under 256 bytes. */
  public void writeShort(Writer out, Writer newRoute) {
    out.u48(origin).u24(epoch).u16(sequence).u8(hopLimit - 1);
    out.u8(newRoute.length()).bytes(newRoute);
    out.bytes(ip.array(), ip.offset(), ip.length());
  }

  /** Gives a local packet other numbers, before it is first sent. */
  public void renumber(int newEpoch, int newSequence) {
    epoch = newEpoch;
    sequence = newSequence;
  }

  public long origin() {
    return origin;
  }

  public int epoch() {
    return epoch;
  }

  public int sequence() {
    return sequence;
  }

  /** How many more times this packet may be transmitted. */
  public int hopLimit() {
    return hopLimit;
  }

  /** Gives back the hop that a transmission took, when that transmission failed. */
  public void refundHop() {
    hopLimit = Math.min(255, hopLimit + 1);
  }

  /** A cursor at the start of the route. Each call rewinds it. */
  public Reader route() {
    return route.wrap(ip.array(), routeOffset, routeLength);
  }

  public IpPacket ip() {
    return ip;
  }

  public int groupBit() {
    return ip.groupBit();
  }
}
