package spbm.daemon.kernel;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import spbm.routing.wire.GroupAddress;

/**
 * The groups that sockets have joined on one interface. The kernel lists them whatever the source
 * filter, and whether or not any querier asks. {@link GroupChanges} says when to look.
 */
public final class SocketGroups {
  private final Table ipv4 = new Table("/proc/self/net/igmp");
  private final Table ipv6 = new Table("/proc/self/net/igmp6");
  private int lastIndex = -1;

  /** The groups, or null if nothing has changed since the last call. */
  public @Nullable Set<GroupAddress> poll(int interfaceIndex) {
    boolean changed = ipv4.reread() | ipv6.reread() | interfaceIndex != lastIndex;
    lastIndex = interfaceIndex;
    return changed ? parse(ipv4.text(), ipv6.text(), interfaceIndex) : null;
  }

  static Set<GroupAddress> parse(String igmp, String igmp6, int interfaceIndex) {
    String index = Integer.toString(interfaceIndex);
    Set<GroupAddress> groups = new TreeSet<>();
    boolean ours = false;
    for (String line : igmp.split("\n", -1)) {
      if (!line.startsWith("\t")) {
        ours = line.startsWith(index + "\t");
      } else if (ours) {
        groups.add(GroupAddress.ipv4(ProcFiles.ipv4(ProcFiles.words(line).get(0))));
      }
    }
    for (String line : igmp6.split("\n", -1)) {
      if (line.startsWith(index + " ")) {
        String address = ProcFiles.words(line).get(2);
        groups.add(
            new GroupAddress(
                Long.parseUnsignedLong(address, 0, 16, 16),
                Long.parseUnsignedLong(address, 16, 32, 16)));
      }
    }
    return groups;
  }

  /** One file that stays open, and its last two readings. */
  private static final class Table {
    private @Nullable RandomAccessFile file;
    private byte[] current = new byte[4096];
    private byte[] previous = new byte[4096];
    private int length;

    Table(String path) {
      try {
        file = new RandomAccessFile(path, "r");
      } catch (IOException e) {
        // A kernel without this IP version has no such groups.
      }
    }

    boolean reread() {
      if (file == null) {
        return false;
      }
      byte[] next = previous;
      int nextLength = 0;
      try {
        file.seek(0);
        for (int count = 0;
            count >= 0;
            count = file.read(next, nextLength, next.length - nextLength)) {
          nextLength += count;
          next = nextLength < next.length ? next : Arrays.copyOf(next, 2 * next.length);
        }
      } catch (IOException e) {
        return false;
      }
      boolean changed = !Arrays.equals(next, 0, nextLength, current, 0, length);
      previous = current;
      current = next;
      length = nextLength;
      return changed;
    }

    String text() {
      return new String(current, 0, length, StandardCharsets.ISO_8859_1);
    }
  }
}
