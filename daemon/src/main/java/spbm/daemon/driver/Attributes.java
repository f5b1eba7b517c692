package spbm.daemon.driver;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A view of netlink attributes: each is a length, a type and a value, padded to four bytes. */
final class Attributes {
  static final int HEADER_BYTES = 4;

  /** The two bits above the type say how the value is laid out. */
  private static final int TYPE_MASK = 0x3fff;

  private final ByteBuffer bytes;

  Attributes(ByteBuffer bytes) {
    this.bytes = bytes.order(ByteOrder.nativeOrder());
  }

  static int padded(int length) {
    return length + 3 & ~3;
  }

  boolean has(int type) {
    return offsetOf(type) >= 0;
  }

  /** Empty if there is no such attribute. */
  ByteBuffer value(int type) {
    int at = offsetOf(type);
    return at < 0
        ? ByteBuffer.allocate(0)
        : bytes.slice(at + HEADER_BYTES, lengthAt(at) - HEADER_BYTES).order(bytes.order());
  }

  Attributes nested(int type) {
    return new Attributes(value(type));
  }

  /** An unsigned number of any width; 0 if there is none. */
  long number(int type) {
    ByteBuffer value = value(type);
    return switch (value.limit()) {
      case Byte.BYTES -> Byte.toUnsignedLong(value.get());
      case Short.BYTES -> Short.toUnsignedLong(value.getShort());
      case Integer.BYTES -> Integer.toUnsignedLong(value.getInt());
      case Long.BYTES -> value.getLong();
      default -> 0;
    };
  }

  private int offsetOf(int type) {
    for (int at = 0; at + HEADER_BYTES <= bytes.limit(); at += padded(lengthAt(at))) {
      if (lengthAt(at) < HEADER_BYTES || lengthAt(at) > bytes.limit() - at) {
        return -1;
      }
      if ((bytes.getShort(at + 2) & TYPE_MASK) == type) {
        return at;
      }
    }
    return -1;
  }

  private int lengthAt(int at) {
    return Short.toUnsignedInt(bytes.getShort(at));
  }
}
