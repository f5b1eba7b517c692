package spbm.position.feed;

import java.io.IOException;
import java.io.InputStream;

/** A stream of bytes that can be opened again: a device, a pipe or a TCP server. */
public interface Feed {
  String name();

  /** A read from the stream may return 0, when nothing came for a while. */
  InputStream open() throws IOException;

  /** What to do when it cannot be read. */
  String remedy();

  /** Whether more may come after its end. */
  default boolean reopens() {
    return true;
  }
}
