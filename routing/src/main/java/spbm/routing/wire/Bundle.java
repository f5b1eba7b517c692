package spbm.routing.wire;

import spbm.routing.geo.Position;

/**
 * Puts several bodies of one node under one header. {@link Frame#wrapNextPart} reads them.
 *
 * <pre>
 * | header of type 241 | type | length | message ... | type | length | message ...
 *                        1      1, or 2 with the top bit set
 * </pre>
 *
 * The header has the position of the last part that had one.
 */
public final class Bundle {
  public static final int TYPE = 241;

  static final int LONG_LENGTH = 0x80;

  private static final int MAX_MESSAGE_BYTES = 0x7fff;

  private final Writer parts = new Writer();
  private final Frame part = new Frame();
  private int roomBytes;
  private int fingerprint;
  private long position;
  private int size;

  /** Starts afresh, for a body of at most that many bytes. */
  public void begin(int maxBytes) {
    roomBytes = maxBytes;
    position = Position.NONE;
    size = 0;
    parts.clear();
  }

  /** Adds a body if it fits, and says whether it did. */
  public boolean add(byte[] body, int length) {
    if (length < Frame.MIN_HEADER_BYTES || parts.length() + length > roomBytes) {
      return false;
    }
    fingerprint = Bytes.u16(body, 2);
    part.wrap(NodeId.NONE, false, fingerprint, body, 0, length);
    long newPosition = part.position() == Position.NONE ? position : part.position();
    int headerBytes =
        newPosition == Position.NONE ? Frame.MIN_HEADER_BYTES : Frame.MAX_HEADER_BYTES;
    int messageBytes = part.message().remaining();
    int prefixBytes = messageBytes < LONG_LENGTH ? 2 : 3;
    if (messageBytes > MAX_MESSAGE_BYTES
        || headerBytes + parts.length() + prefixBytes + messageBytes > roomBytes) {
      return false;
    }
    parts.u8(body[1]);
    if (messageBytes < LONG_LENGTH) {
      parts.u8(messageBytes);
    } else {
      parts.u16(LONG_LENGTH << 8 | messageBytes);
    }
    parts.bytes(body, part.message().offset(), messageBytes);
    position = newPosition;
    size++;
    return true;
  }

  /** How many bodies it holds. */
  public int size() {
    return size;
  }

  public void writeTo(Writer out) {
    Frame.writeHeader(out, part.protocol(), TYPE, fingerprint, position);
    out.bytes(parts);
  }
}
