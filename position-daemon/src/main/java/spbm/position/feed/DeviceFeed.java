package spbm.position.feed;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;

/** A path that may come and go, and be a serial port, another device or a named pipe. */
public record DeviceFeed(Path path, int baud, StateLog log) implements Feed {
  private static final int TYPE_BITS = 0xf000;
  private static final int CHARACTER_DEVICE = 0x2000;

  @Override
  public String name() {
    return path.toString();
  }

  @Override
  public InputStream open() throws IOException {
    path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
    if (((int) Files.getAttribute(path, "unix:mode") & TYPE_BITS) == CHARACTER_DEVICE) {
      InputStream serial = SerialStream.open(path, baud, log);
      if (serial != null) {
        return serial;
      }
    }
    return new FileInputStream(path.toFile());
  }

  @Override
  public String remedy() {
    return "check the name, the plug, and that this user is in the device's group (dialout)";
  }
}
