package spbm.routing.survey;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import spbm.routing.flows.FlowRate;
import spbm.routing.geo.Position;
import spbm.routing.survey.NodeReport.Carriage;
import spbm.routing.survey.NodeReport.Heard;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * A report's bytes. Later releases may add fields at its end. Sizes are in bytes; a list and a text
 * start with a count of one byte, and an address with its length, 4 or 16.
 *
 * <pre>
 * report    ID 6 | area fingerprint 2 | flags 1 | [position 4] | name | release | addresses
 *           | group count 2 | groups | links | flows | carriages
 * link      ID 6 | flags 1 | [position 4] | delivery in 1 | delivery out 1 | kbit/s 2
 * flow      origin 6 | source | group | port 2 | packets/s 2 | kbit/s 2 | airtime share 2
 * carriage  group | broadcasts 1 | from | to: both lists of places in the list of links
 * </pre>
 *
 * The top bit of the flags announces a position. A link's next bit says that the neighbour was
 * mute, and the rest number its interface. A delivery counts in halves of a percent, and 255 is
 * unknown. Rates and shares are the upper half of an IEEE 754 single.
 */
final class ReportFormat {
  static final int MAX_ADDRESSES = 8;
  static final int MAX_GROUPS = 32;
  static final int MAX_LINKS = 64;
  static final int MAX_FLOWS = 32;
  static final int MAX_CARRIAGES = 16;

  private static final int PLACED = 0x80;
  private static final int MUTE = 0x40;
  private static final int INTERFACE = 0x3f;
  private static final int WHOLE_DELIVERY = 200;
  private static final int UNKNOWN_DELIVERY = 255;

  private ReportFormat() {}

  /** The report's lists must be within the limits. */
  static byte[] write(NodeReport report, int fingerprint) {
    Writer out = new Writer().u48(report.id()).u16(fingerprint);
    place(out, 0, report.position());
    text(out, report.profile().name());
    text(out, report.profile().release());
    list(out, report.profile().addresses(), each -> address(out, each));
    out.u16(Math.min(0xffff, report.groupCount()));
    list(out, report.groups(), each -> address(out, each));
    list(out, report.links(), each -> link(out, each));
    list(out, report.flows(), each -> flow(out, each));
    List<Long> linked = report.links().stream().map(Heard::node).toList();
    list(out, report.carriages(), each -> carriage(out, each, linked));
    return out.toBytes();
  }

  /** Null if it is malformed. Positions in another area are left out. */
  static @Nullable NodeReport read(byte[] bytes, int ownFingerprint) {
    Reader in = new Reader().wrap(bytes, 0, bytes.length);
    long id = in.u48();
    boolean sameArea = in.u16() == ownFingerprint;
    long position = place(in, in.u8(), sameArea);
    NodeProfile profile =
        new NodeProfile(text(in), text(in), list(in, MAX_ADDRESSES, () -> address(in)));
    int groupCount = in.u16();
    List<GroupAddress> groups = list(in, MAX_GROUPS, () -> address(in));
    List<Heard> links = list(in, MAX_LINKS, () -> link(in, sameArea));
    List<FlowRate> flows = list(in, MAX_FLOWS, () -> flow(in));
    List<Carriage> carriages = list(in, MAX_CARRIAGES, () -> carriage(in, links));
    return in.ok()
        ? new NodeReport(id, profile, position, groupCount, groups, links, flows, carriages)
        : null;
  }

  private static void link(Writer out, Heard link) {
    place(out.u48(link.node()), link.link() | (link.mute() ? MUTE : 0), link.position());
    number(out.u8(share(link.deliveryIn())).u8(share(link.deliveryOut())), link.rateKbit());
  }

  private static Heard link(Reader in, boolean sameArea) {
    long node = in.u48();
    int flags = in.u8();
    long position = place(in, flags, sameArea);
    boolean mute = (flags & MUTE) != 0;
    return new Heard(
        node, flags & INTERFACE, share(in), share(in), (int) number(in), position, mute);
  }

  private static void flow(Writer out, FlowRate flow) {
    address(out.u48(flow.key().origin()), flow.key().source());
    address(out, flow.key().group());
    number(out.u16(flow.key().port()), flow.packetsPerSecond());
    number(out, flow.kbitPerSecond());
    number(out, flow.airtimeShare());
  }

  private static FlowRate flow(Reader in) {
    FlowRate.Key key = new FlowRate.Key(in.u48(), address(in), address(in), in.u16());
    return new FlowRate(key, number(in), number(in), number(in));
  }

  private static void carriage(Writer out, Carriage carriage, List<Long> linked) {
    address(out, carriage.group());
    out.u8(carriage.broadcasts() ? 1 : 0);
    list(out, carriage.from(), each -> out.u8(linked.indexOf(each)));
    list(out, carriage.to(), each -> out.u8(linked.indexOf(each)));
  }

  private static Carriage carriage(Reader in, List<Heard> links) {
    Supplier<Long> linked =
        () -> {
          int place = in.u8();
          if (place >= links.size()) {
            in.fail();
            return 0L;
          }
          return links.get(place).node();
        };
    return new Carriage(
        address(in), in.u8() != 0, list(in, links.size(), linked), list(in, links.size(), linked));
  }

  private static <T> void list(Writer out, List<T> items, Consumer<T> writer) {
    out.u8(items.size());
    items.forEach(writer);
  }

  private static <T> List<T> list(Reader in, int limit, Supplier<T> reader) {
    int count = in.u8();
    if (count > limit) {
      in.fail();
    }
    List<T> items = new ArrayList<>();
    while (items.size() < count && in.ok()) {
      items.add(reader.get());
    }
    return List.copyOf(items);
  }

  private static void place(Writer out, int flags, long position) {
    if (position == Position.NONE) {
      out.u8(flags);
    } else {
      out.u8(flags | PLACED).u32(position);
    }
  }

  private static long place(Reader in, int flags, boolean sameArea) {
    long position = (flags & PLACED) == 0 ? Position.NONE : in.u32();
    return sameArea ? position : Position.NONE;
  }

  private static void text(Writer out, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    int length = Math.min(bytes.length, NodeProfile.MAX_TEXT_BYTES);
    out.u8(length).bytes(bytes, 0, length);
  }

  private static String text(Reader in) {
    int length = in.u8();
    int start = in.offset();
    return in.skip(length) ? new String(in.array(), start, length, StandardCharsets.UTF_8) : "";
  }

  private static void address(Writer out, GroupAddress address) {
    if (address.isIpv4()) {
      out.u8(4).u32(address.low());
    } else {
      out.u8(16).i64(address.high()).i64(address.low());
    }
  }

  private static GroupAddress address(Reader in) {
    int length = in.u8();
    if (length != 4 && length != 16) {
      in.fail();
    }
    return length == 4 ? GroupAddress.ipv4(in.i32()) : new GroupAddress(in.i64(), in.i64());
  }

  private static int share(double delivery) {
    return Double.isNaN(delivery) ? UNKNOWN_DELIVERY : (int) Math.round(delivery * WHOLE_DELIVERY);
  }

  private static double share(Reader in) {
    int value = in.u8();
    return value > WHOLE_DELIVERY ? Double.NaN : value / (double) WHOLE_DELIVERY;
  }

  private static void number(Writer out, double value) {
    out.u16((Float.floatToIntBits((float) value) + 0x8000) >>> 16);
  }

  private static double number(Reader in) {
    float value = Float.intBitsToFloat(in.u16() << 16);
    if (!(value >= 0 && value <= Integer.MAX_VALUE)) {
      in.fail();
    }
    return value;
  }
}
