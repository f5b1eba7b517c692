package spbm.routing.wire;

import java.util.HexFormat;

/** A node's ID is its radio's MAC address, held in the low 48 bits of a long. */
public final class NodeId {
  public static final long BROADCAST = 0xffff_ffff_ffffL;
  public static final long NONE = -1;

  private static final HexFormat COLONS = HexFormat.ofDelimiter(":");

  private NodeId() {}

  public static String format(long id) {
    byte[] bytes = new byte[6];
    Bytes.put(bytes, 0, 6, id);
    return COLONS.formatHex(bytes);
  }

  /** Reads six pairs of hexadecimal digits, in either case, between colons or hyphens. */
  public static long parse(String text) {
    if (!text.matches("\\p{XDigit}{2}([:-]\\p{XDigit}{2}){5}")) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a MAC address such as 02:00:00:00:00:01");
    }
    return Bytes.u48(COLONS.parseHex(text.replace('-', ':')), 0);
  }
}
