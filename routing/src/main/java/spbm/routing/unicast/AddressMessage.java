package spbm.routing.unicast;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * What a node tells every other: the addresses that it has joined, and those that it looks for.
 *
 * <pre>
 * | "ADDR" | count | claims ... | count | questions ... | anything, for later releases
 * </pre>
 *
 * An address is its length in bytes, 4 or 16, and then those bytes.
 */
record AddressMessage(List<GroupAddress> claims, List<GroupAddress> questions) {
  static final String TAG = "ADDR";

  /** None if the fields are malformed. */
  static @Nullable AddressMessage read(Reader in) {
    AddressMessage message = new AddressMessage(readList(in), readList(in));
    return in.ok() ? message : null;
  }

  Writer write() {
    Writer out = new Writer();
    for (List<GroupAddress> list : List.of(claims, questions)) {
      out.u8(list.size());
      for (GroupAddress address : list) {
        if (address.isIpv4()) {
          out.u8(4).u32(address.low());
        } else {
          out.u8(16).i64(address.high()).i64(address.low());
        }
      }
    }
    return out;
  }

  private static List<GroupAddress> readList(Reader in) {
    List<GroupAddress> list = new ArrayList<>();
    int count = in.u8();
    while (list.size() < count && in.ok()) {
      int bytes = in.u8();
      GroupAddress address =
          bytes == 4 ? GroupAddress.ipv4(in.i32()) : new GroupAddress(in.i64(), in.i64());
      if (bytes != (address.isIpv4() ? 4 : 16)
          || !address.isHost()
          || count > UnicastLimits.ADDRESSES_PER_MESSAGE) {
        in.fail();
      }
      list.add(address);
    }
    return list;
  }
}
