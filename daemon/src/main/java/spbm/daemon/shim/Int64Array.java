package spbm.daemon.shim;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** C's {@code int64_t[]}. On a 32-bit processor jnr-ffi would pass a long[] at half that width. */
final class Int64Array {
  final byte[] bytes;

  Int64Array(int length) {
    bytes = new byte[length * Long.BYTES];
  }

  long get(int index) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).getLong(index * Long.BYTES);
  }
}
