package spbm.daemon.kernel;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;

/** The kernel's tables under /proc. */
public final class ProcFiles {
  private ProcFiles() {}

  /** Empty if the kernel has no such file. */
  public static String read(String path) {
    try (InputStream file = new FileInputStream(path)) {
      return new String(file.readAllBytes(), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      return "";
    }
  }

  /** How many frames an interface has dropped on their way out; 0 if there is no such interface. */
  public static long droppedOnSending(String device) {
    for (String line : lines("/proc/self/net/dev")) {
      List<String> words = words(line.replace(':', ' '));
      if (words.size() > 12 && words.get(0).equals(device)) {
        return Long.parseLong(words.get(12));
      }
    }
    return 0;
  }

  static String[] lines(String path) {
    return read(path).split("\n", -1);
  }

  static List<String> words(String line) {
    List<String> words = new ArrayList<>();
    for (StringTokenizer tokens = new StringTokenizer(line); tokens.hasMoreTokens(); ) {
      words.add(tokens.nextToken());
    }
    return words;
  }

  /** The kernel prints an address's four bytes as if they were a number of this processor. */
  static int ipv4(String hexadecimal) {
    int value = Integer.parseUnsignedInt(hexadecimal, 16);
    return ByteOrder.nativeOrder() == ByteOrder.BIG_ENDIAN ? value : Integer.reverseBytes(value);
  }
}
