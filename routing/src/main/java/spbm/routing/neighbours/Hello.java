package spbm.routing.neighbours;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.GroupBits;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * What a node tells its neighbours about itself, after the adverts of each update. The first
 * release sends none and reads none.
 *
 * <pre>
 * | starting:1 has ID:1 has links:1 broadcast rate:5 | [node ID:48] | groups | [links] |
 *
 * links  | run:16 | MTU:16 | hub degree | count | link report:32 ... | count | for each popular group: bit:16 | others |
 * </pre>
 *
 * @param starting the node has just started, and asks for full updates
 * @param nodeId none if it is the sender's address
 * @param links in full updates only
 */
public record Hello(
    boolean starting, long nodeId, int broadcastKbit, GroupBits groups, @Nullable Links links) {
  static final int MAX_REPORTS = 255;
  static final int MAX_POPULAR = 8;

  private static final int MAX_RATE_CODE = 31;
  private static final int STARTING = 0x80;
  private static final int HAS_ID = 0x40;
  private static final int HAS_LINKS = 0x20;

  /**
   * The links in the sender's tree, those that have just come or gone, and some others in turn.
   *
   * @param reports each a {@link LinkReport}
   */
  public record Links(int epoch, int mtu, int hubDegree, int[] reports, List<Popular> popular) {}

  /** A group that half of the sender's neighbours have joined, and how many have not. */
  public record Popular(int groupBit, int others) {}

  public void write(Writer out) {
    out.u8(
        (starting ? STARTING : 0)
            | (nodeId != NodeId.NONE ? HAS_ID : 0)
            | (links != null ? HAS_LINKS : 0)
            | rateCode(broadcastKbit));
    if (nodeId != NodeId.NONE) {
      out.u48(nodeId);
    }
    groups.write(out);
    if (links != null) {
      out.u16(DataPacket.runOf(links.epoch))
          .u16(links.mtu)
          .u8(links.hubDegree)
          .u8(links.reports.length);
      Arrays.stream(links.reports).forEach(out::u32);
      out.u8(links.popular.size());
      links.popular.forEach(each -> out.u16(each.groupBit).u8(each.others));
    }
  }

  /** Fails the reader if the hello is malformed. */
  public static Hello read(Reader in) {
    int first = in.u8();
    long nodeId = (first & HAS_ID) != 0 ? in.u48() : NodeId.NONE;
    GroupBits groups = GroupBits.read(in);
    Links links = (first & HAS_LINKS) != 0 ? readLinks(in) : null;
    return new Hello((first & STARTING) != 0, nodeId, kbit(first & MAX_RATE_CODE), groups, links);
  }

  private static Links readLinks(Reader in) {
    int epoch = in.u16() << DataPacket.FLOW_BITS;
    int mtu = in.u16();
    int hubDegree = in.u8();
    int[] reports = new int[in.u8()];
    Arrays.setAll(reports, i -> in.i32());
    List<Popular> popular = new ArrayList<>();
    int count = in.u8();
    if (count > MAX_POPULAR) {
      in.fail();
    }
    for (; count > 0 && in.ok(); count--) {
      popular.add(new Popular(in.u16(), in.u8()));
    }
    return new Links(epoch, mtu, hubDegree, reports, popular);
  }

  /** The rate is {@code 100 kbit/s × 2^(code/2)}. */
  private static int rateCode(int kbit) {
    long code = Math.round(2 * Math.log(kbit / 100.0) / Math.log(2));
    return (int) Math.max(0, Math.min(MAX_RATE_CODE, code));
  }

  private static int kbit(int rateCode) {
    return (rateCode % 2 == 0 ? 100 : 141) << rateCode / 2;
  }
}
