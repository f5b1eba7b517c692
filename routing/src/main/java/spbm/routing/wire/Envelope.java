package spbm.routing.wire;

/**
 * The clear bytes round every body.
 *
 * <pre>
 * open    | version, flags | length | content ...
 *           1                2
 * sealed  | version, flags | length | key | session | stamp | encrypted content ... | tag |
 *           1                2        1     6         6                               16
 *
 * content   a body; or, with FRAGMENT,  | number | offset | total | part of a body ...
 *                                         2        3        3
 * </pre>
 *
 * The length counts what follows it, because Ethernet pads short frames.
 */
public final class Envelope {
  public static final int VERSION_1 = 0x10;
  public static final int FRAGMENT = 0x01;
  public static final int SEALED = 0x02;
  public static final int HANDSHAKE = 0x04;

  public static final int BYTES = 3;
  public static final int KEY_AT = 3;
  public static final int SESSION_AT = 4;
  public static final int STAMP_AT = 10;
  public static final int SEALED_HEADER_BYTES = 16;
  public static final int TAG_BYTES = 16;
  public static final int FRAGMENT_HEADER_BYTES = 8;
  public static final int MAX_FRAME_BYTES = 0xffff;

  private Envelope() {}

  /** Whether this release knows the version and the combination of flags. */
  public static boolean isKnown(int first) {
    int flags = first ^ VERSION_1;
    return flags <= (SEALED | FRAGMENT) || flags == (SEALED | HANDSHAKE);
  }

  /** The length of a frame without its padding, or -1 if it is cut short. */
  public static int frameBytes(byte[] bytes, int offset, int length) {
    if (length < BYTES) {
      return -1;
    }
    int claimed = BYTES + Bytes.u16(bytes, offset + 1);
    int least = (bytes[offset] & SEALED) != 0 ? SEALED_HEADER_BYTES + TAG_BYTES : BYTES;
    return claimed >= least && claimed <= length ? claimed : -1;
  }
}
