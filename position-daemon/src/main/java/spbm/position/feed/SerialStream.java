package spbm.position.feed;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spbm.common.FailureException;
import spbm.position.nmea.NmeaScanner;

/** A serial port that tries one baud rate after another for as long as it hears no NMEA. */
public final class SerialStream extends InputStream {
  /** Stands for a baud rate that is to be found. */
  public static final int ANY_BAUD = 0;

  /** The commonest first. */
  private static final int[] BAUDS = {
    9600, 4800, 115_200, 38_400, 57_600, 19_200, 230_400, 460_800
  };

  /** The slowest receivers speak every two seconds. */
  private static final long TRIAL_NANOS = 2_500_000_000L;

  /** A rate that has worked is not given up for a short fault. */
  private static final long PROVEN_NANOS = 10_000_000_000L;

  private static final int READ_MILLIS = 250;
  private static final int EAGAIN = 11;
  private static final int EBUSY = 16;
  private static final int ENOTTY = 25;

  private final SerialPort port;
  private final int[] bauds;
  private final StateLog log;
  private final NmeaScanner scanner = new NmeaScanner(sentence -> {});
  private int trial;
  private long giveUpNanos = System.nanoTime() + TRIAL_NANOS;

  private SerialStream(SerialPort port, int[] bauds, StateLog log) {
    this.port = port;
    this.bauds = bauds;
    this.log = log;
  }

  /** Null for a device that is no serial port, such as the kernel's /dev/gnss0. */
  static @Nullable SerialStream open(Path device, int baud, StateLog log) throws IOException {
    Library.load();
    SerialPort port;
    try {
      port = SerialPort.getCommPort(device.toRealPath().toString());
    } catch (SerialPortInvalidPortException e) {
      throw new IOException("it was unplugged", e);
    }
    int[] bauds = baud == ANY_BAUD ? BAUDS : new int[] {baud};
    port.setBaudRate(bauds[0]);
    port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, READ_MILLIS, 0);
    if (port.openPort()) {
      return new SerialStream(port, bauds, log);
    }
    int error = port.getLastErrorCode();
    if (error == EAGAIN || error == EBUSY) {
      throw new IOException("another program has it (if that is gpsd, use --gpsd)");
    } else if (error == ENOTTY) {
      return null;
    }
    // The JDK words the reason better than a number does.
    Files.newInputStream(device).close();
    throw new IOException("it does not open as a serial port (error " + error + ")");
  }

  @Override
  public int read(byte[] bytes) throws IOException {
    int count = port.readBytes(bytes, bytes.length);
    if (count < 0) {
      throw new IOException("it was unplugged");
    }
    long before = scanner.found();
    scanner.accept(bytes, count);
    long nowNanos = System.nanoTime();
    if (scanner.found() > before) {
      giveUpNanos = nowNanos + PROVEN_NANOS;
      log.enter("baud", port.getSystemPortPath() + " speaks NMEA at " + bauds[trial] + " baud");
    } else if (nowNanos - giveUpNanos > 0 && bauds.length > 1) {
      trial = (trial + 1) % bauds.length;
      port.setBaudRate(bauds[trial]);
      giveUpNanos = System.nanoTime() + TRIAL_NANOS;
    }
    return count;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    int count = 0;
    while (count == 0) {
      count = read(one);
    }
    return one[0] & 0xff;
  }

  @Override
  public void close() {
    port.closePort();
  }

  /**
   * Left alone, jSerialComm loads its native part from a fixed folder under /tmp, where any user
   * can put one. It is pointed at a private folder for that moment.
   */
  private static final class Library {
    private static boolean loaded;

    static synchronized void load() throws IOException {
      if (loaded) {
        return;
      }
      Path folder = Files.createTempDirectory("spbm-serial");
      String temporary = System.setProperty("java.io.tmpdir", folder.toString());
      String home = System.setProperty("user.home", folder.toString());
      try {
        SerialPort.getVersion();
        loaded = true;
      } catch (LinkageError e) {
        throw new FailureException(
            "cannot load the serial library from "
                + temporary
                + "; name a folder that is not mounted noexec, with SPBM_JAVA_OPTS=-Djava.io.tmpdir=FOLDER");
      } finally {
        System.setProperty("java.io.tmpdir", temporary);
        System.setProperty("user.home", home);
        try (Stream<Path> files = Files.walk(folder)) {
          files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        }
      }
    }
  }
}
