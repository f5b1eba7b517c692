package spbm.position.source;

import java.nio.file.Files;
import java.nio.file.Path;
import spbm.common.FailureException;
import spbm.position.feed.DeviceFeed;
import spbm.position.feed.StandardInputFeed;
import spbm.position.feed.StateLog;
import spbm.position.feed.TcpFeed;
import spbm.position.fix.Source;

/** Works out what the argument of --nmea names. */
public final class NmeaSources {
  private NmeaSources() {}

  public static Source open(String name, int baud, boolean loop, StateLog log) {
    if (name.equals("-") || name.equals("/dev/stdin")) {
      return LiveSource.nmea(new StandardInputFeed(), log);
    }
    Path path = Path.of(name);
    boolean exists = Files.exists(path);
    if (!exists && name.matches("(?i)tcp://.*|[^/]*:\\d+")) {
      return LiveSource.nmea(TcpFeed.nmea(name), log);
    } else if (Files.isRegularFile(path) || Files.isDirectory(path)) {
      return new NmeaFile(path, loop, log);
    } else if (!exists && !name.startsWith("/dev/") && name.matches(".*\\.\\p{Alpha}\\w*")) {
      // A device may yet be plugged in, but a name such as walk.nmea is a mistyped file.
      return new NmeaFile(path, loop, log);
    }
    DeviceFeed device = new DeviceFeed(path, baud, log);
    if (exists && !Files.isReadable(path)) {
      throw new FailureException("cannot read " + path + ": permission denied; " + device.remedy());
    }
    return LiveSource.nmea(device, log);
  }
}
