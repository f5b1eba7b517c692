package spbm.routing.wire;

import spbm.routing.geo.Position;

/**
 * A reusable view of a frame's body, as every protocol starts it.
 *
 * <pre>
 * 0               1        2             4       6       8
 * | P | protocol  | type   | area        | x     | y     | message ...
 *                            fingerprint   only when P is set
 * </pre>
 *
 * Types from 128 to 239 are types 0 to 111 sent <em>bare</em>: their sender leaves its position out
 * to save air, and so does not say that it has none.
 */
public final class Frame {
  /** The type of a {@link DataPacket}, in every protocol. */
  public static final int DATA = 0;

  /** Types from here on belong to the node, whichever protocol it runs. */
  public static final int FIRST_NODE_TYPE = 0xf0;

  /** Added to a type on the air. */
  public static final int BARE = 0x80;

  public static final int MIN_HEADER_BYTES = 4;
  public static final int MAX_HEADER_BYTES = 8;

  private static final int HAS_POSITION = 0x80;

  private final Reader reader = new Reader();
  private long sender;
  private boolean broadcast;
  private int protocol;
  private int type;
  private int fingerprint;
  private boolean foreignArea;
  private long position;

  public static void writeHeader(
      Writer out, int protocol, int type, int fingerprint, long position) {
    boolean placed = position != Position.NONE;
    out.u8(placed ? protocol | HAS_POSITION : protocol).u8(type).u16(fingerprint);
    if (placed) {
      out.u32(position);
    }
  }

  /** Whether the header is whole. The other methods hold only after true. */
  public boolean wrap(
      long sender, boolean broadcast, int ownFingerprint, byte[] bytes, int offset, int length) {
    this.sender = sender;
    this.broadcast = broadcast;
    int first = reader.wrap(bytes, offset, length).u8();
    protocol = first & ~HAS_POSITION;
    type = reader.u8();
    fingerprint = reader.u16();
    foreignArea = fingerprint != ownFingerprint;
    long claimed = (first & HAS_POSITION) != 0 ? reader.u32() : Position.NONE;
    position = foreignArea ? Position.NONE : claimed;
    return reader.ok();
  }

  /** Makes this a view of a {@link Bundle}'s next part. False if that is cut short or nested. */
  public boolean wrapNextPart(Frame bundle) {
    sender = bundle.sender;
    broadcast = bundle.broadcast;
    protocol = bundle.protocol;
    fingerprint = bundle.fingerprint;
    foreignArea = bundle.foreignArea;
    position = bundle.position;
    Reader in = bundle.reader;
    type = in.u8();
    int length = in.u8();
    if (length >= Bundle.LONG_LENGTH) {
      length = (length - Bundle.LONG_LENGTH) << 8 | in.u8();
    }
    reader.wrap(in.array(), in.offset(), length);
    return in.skip(length) && in.ok() && type != Bundle.TYPE;
  }

  /** Whether the sender left its position out, so that the one last heard from it holds. */
  public boolean omitsPosition() {
    return isBare() && position == Position.NONE && !foreignArea;
  }

  public void assumePosition(long lastHeard) {
    position = lastHeard;
  }

  /** The neighbour that transmitted this frame, as a {@link LinkAddress}. */
  public long sender() {
    return sender;
  }

  public boolean broadcast() {
    return broadcast;
  }

  public int protocol() {
    return protocol;
  }

  public int type() {
    return isBare() ? type - BARE : type;
  }

  /** The fingerprint of the sender's area settings. */
  public int fingerprint() {
    return fingerprint;
  }

  /** Whether the sender has other area settings, so that its coordinates mean nothing here. */
  public boolean foreignArea() {
    return foreignArea;
  }

  /** The sender's position; none when it has none or its area is foreign. */
  public long position() {
    return position;
  }

  /** The cursor that stands after the header. */
  public Reader message() {
    return reader;
  }

  /** Reads the rest as a data message, in the form that the type names. */
  public boolean readData(DataPacket into) {
    return isBare() ? into.readShort(reader) : into.read(reader);
  }

  public boolean isBare() {
    return type >= BARE && type < FIRST_NODE_TYPE;
  }
}
