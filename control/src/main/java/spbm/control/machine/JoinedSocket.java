package spbm.control.machine;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A UDP socket that has joined some group. The kernel does not say which, but it shows the memory
 * that joins take, and the address to which the socket is bound.
 *
 * @param address a group, another address, or empty for any
 * @param program empty, with a {@code pid} of 0, if only root may know
 */
public record JoinedSocket(String address, int port, long inode, String program, long pid) {
  /** The arguments with which {@code ss} lists what {@link #parse} reads. */
  public static final String SS_FLAGS = "-HOuanpem";

  private static final Pattern LINE =
      Pattern.compile(
          "(?m)^\\S+ +\\d+ +\\d+ +\\[?([^\\s\\]%]+)\\S*:(\\d+) +\\S+ *"
              + "(?:users:\\(\\(\"(.*?)\",pid=(\\d+))?.* ino:(\\d+) .*,o[1-9]");

  public static List<JoinedSocket> parse(String listing) {
    List<JoinedSocket> sockets = new ArrayList<>();
    for (Matcher line = LINE.matcher(listing); line.find(); ) {
      sockets.add(
          new JoinedSocket(
              line.group(1).matches("\\*|0\\.0\\.0\\.0|::") ? "" : line.group(1),
              Integer.parseInt(line.group(2)),
              Long.parseLong(line.group(5)),
              line.group(3) == null ? "" : line.group(3),
              line.group(4) == null ? 0 : Long.parseLong(line.group(4))));
    }
    return sockets;
  }

  /**
   * Those that are bound to the group or, if there are none, those that are bound to any address.
   */
  public static List<JoinedSocket> listeningTo(String group, List<JoinedSocket> sockets) {
    List<JoinedSocket> bound = sockets.stream().filter(each -> each.address.equals(group)).toList();
    return bound.isEmpty()
        ? sockets.stream().filter(each -> each.address.isEmpty()).toList()
        : bound;
  }
}
