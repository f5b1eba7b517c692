package spbm.daemon.driver;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import spbm.daemon.shim.Batch;
import spbm.daemon.shim.Errno;
import spbm.daemon.shim.Shim;

/**
 * Asks the kernel over generic netlink. The kernel answers within the call that sends or reads, so
 * nothing here waits.
 *
 * <pre>
 * 0        4        6       8          12     16        17        20
 * | length | family | flags | sequence | port | command | version | attributes ...
 * </pre>
 */
final class GenericNetlink {
  private static final int PROTOCOL = 16;
  private static final int HEADER_BYTES = 20;
  private static final int REQUEST = 0x001;
  private static final int DUMP = 0x300;
  private static final int CONTROLLER = 16;
  private static final int GET_FAMILY = 3;
  private static final int FAMILY_ID = 1;
  private static final int FAMILY_NAME = 2;

  private final Shim shim;
  private final int socket;
  private final Batch batch = new Batch(1);
  private final byte[] datagram = new byte[Batch.SLOT_BYTES];

  GenericNetlink(Shim shim) {
    this.shim = shim;
    socket = Errno.check(shim.changesOpen(PROTOCOL, 0), "ask the kernel about radios");
  }

  /** The number of a family such as {@code nl80211}; 0 if the kernel has none. */
  int family(String name) {
    List<Attributes> found = ask(CONTROLLER, GET_FAMILY, false, FAMILY_NAME, Shim.text(name));
    return found.isEmpty() ? 0 : (int) found.get(0).number(FAMILY_ID);
  }

  /** The answers to a command with one attribute. A refusal gives none. */
  List<Attributes> ask(int family, int command, boolean dump, int attribute, byte[] value) {
    int attributeBytes = Attributes.HEADER_BYTES + value.length;
    ByteBuffer request =
        ByteBuffer.allocate(HEADER_BYTES + Attributes.padded(attributeBytes))
            .order(ByteOrder.nativeOrder());
    request.putInt(request.limit()).putShort((short) family);
    request.putShort((short) (dump ? REQUEST | DUMP : REQUEST)).putLong(0).put((byte) command);
    request.position(HEADER_BYTES).putShort((short) attributeBytes).putShort((short) attribute);
    batch.clear();
    batch.add(request.put(value).array(), request.limit(), value, 0, 0);
    Errno.check(shim.send(socket, batch.address(), 0, 1), "ask the kernel about radios");
    List<Attributes> answers = new ArrayList<>();
    while (shim.receive(socket, batch.address()) > 0) {
      answers.addAll(split(Arrays.copyOf(datagram, batch.copy(0, datagram)), family));
    }
    return answers;
  }

  /** Leaves out the messages that end a dump or report an error, which have other types. */
  static List<Attributes> split(byte[] datagram, int family) {
    ByteBuffer in = ByteBuffer.wrap(datagram).order(ByteOrder.nativeOrder());
    List<Attributes> messages = new ArrayList<>();
    for (int at = 0; at + HEADER_BYTES <= datagram.length; at += Attributes.padded(in.getInt(at))) {
      int length = in.getInt(at);
      if (length < HEADER_BYTES || length > datagram.length - at) {
        break;
      }
      if (in.getShort(at + 4) == family) {
        messages.add(new Attributes(in.slice(at + HEADER_BYTES, length - HEADER_BYTES)));
      }
    }
    return messages;
  }
}
