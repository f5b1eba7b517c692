package spbm.routing.link;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.link.TestLink.body;

import java.util.Collections;
import java.util.HexFormat;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.node.Counter;
import spbm.routing.node.LinkCounter;
import spbm.routing.node.Priority;
import spbm.routing.wire.NodeId;

class FragmentTest {
  private static final HexFormat HEX = HexFormat.of();

  private final TestLink sender = new TestLink(1);
  private final TestLink receiver = new TestLink(2);

  @Test
  void theOpenEnvelopeIsThreeBytesAndPaddingIsIgnored() {
    sender.broadcast(HEX.parseHex("aabb"));
    assertThat(sender.sent.get(0).bytes()).isEqualTo(HEX.parseHex("100002aabb"));
    receiver.hear(frame(1, "100002aabb000000"));
    assertThat(receiver.bodies).containsExactly(HEX.parseHex("aabb"));
  }

  @Test
  void aBodyIsCutOnlyWhenItDoesNotFit() {
    sender.broadcast(body(0, 1497));
    assertThat(sender.drain()).hasSize(1);
    sender.broadcast(body(0, 1498));
    assertThat(sender.sent).hasSize(2);
    assertThat(sender.sent.get(0).bytes()).startsWith(HEX.parseHex("1105d901020000000005da00"));
    assertThat(sender.sent.get(1).bytes()).startsWith(HEX.parseHex("11001101020005d10005dad6"));
  }

  @Property(tries = 60, seed = "1")
  void anyBodySurvivesAnyMtuOrderAndRepetition(
      @ForAll @IntRange(min = 1, max = Link.MAX_BODY_BYTES) int length,
      @ForAll @IntRange(min = 68, max = 70_000) int mtu,
      @ForAll long seed) {
    TestLink from = new TestLink(1);
    TestLink to = new TestLink(2);
    from.mtu = mtu;
    from.broadcast(body(7, length));
    Collections.shuffle(from.sent, new Random(seed));
    if (from.sent.size() > 1) {
      to.hear(from.sent.get(0));
    }
    to.hear(from.sent);
    assertThat(to.bodies).containsExactly(body(7, length));
    assertThat(to.link.tableEntries()).isZero();
  }

  @Test
  void whatWaitsFollowsAChangeOfMtu() {
    sender.credit = 2;
    sender.broadcast(body(1, 9000));
    sender.broadcast(body(2, 1000));
    sender.mtu = 300;
    sender.allow(1000);
    receiver.hear(sender.sent);
    assertThat(receiver.bodies).containsExactly(body(1, 9000), body(2, 1000));
  }

  @Test
  void aBodyThatLostAFragmentIsGivenUp() {
    sender.broadcast(body(1, 4000));
    receiver.hear(sender.sent.subList(0, 2));
    receiver.pass(Reassembly.LIFETIME_NANOS);
    assertThat(receiver.count(LinkCounter.DROP_INCOMPLETE)).isEqualTo(1);
    assertThat(receiver.link.tableEntries()).isZero();
    receiver.hear(sender.sent.get(2));
    assertThat(receiver.bodies).isEmpty();
  }

  @Test
  void abandonedBodiesOfMadeUpSendersDoNotShutOutALiveOne() {
    sender.broadcast(body(1, 60_000));
    long madeUp = 100;
    for (TestLink.Sent fragment : sender.sent) {
      for (int i = 0; i < 50; i++) {
        receiver.hear(frame(madeUp, "110009000100000000ffffee"));
        receiver.hear(frame(madeUp++, "110009000100000100ffffee"));
      }
      receiver.hear(fragment);
      assertThat(receiver.link.tableEntries()).isLessThanOrEqualTo(Reassembly.MAX_BODIES);
    }
    assertThat(receiver.bodies).containsExactly(body(1, 60_000));
  }

  @Test
  void oneSenderHoldsOnlyAFewPlaces() {
    for (int i = 0; i < 100; i++) {
      sender.broadcast(body(i, 2000));
      receiver.hear(sender.drain().get(0));
    }
    assertThat(receiver.link.tableEntries()).isEqualTo(Reassembly.MAX_BODIES_PER_SENDER);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "1000",
        "100003aabb",
        "1100080001000000000001",
        "1100090001000001000001ee",
        "1100090001000000ffffffee",
        "120001ee"
      })
  void anImpossibleFrameIsCounted(String hex) {
    receiver.hear(frame(1, hex));
    assertThat(receiver.count(Counter.DROP_MALFORMED)).isEqualTo(1);
    assertThat(receiver.bodies).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"200001ee", "000001ee", "180001ee", "140001ee"})
  void anUnknownVersionOrFlagIsCounted(String hex) {
    receiver.hear(frame(1, hex));
    assertThat(receiver.count(LinkCounter.DROP_UNKNOWN_VERSION)).isEqualTo(1);
    assertThat(receiver.bodies).isEmpty();
  }

  @Test
  void aBodyAboveTheLimitIsCounted() {
    sender.broadcast(new byte[Link.MAX_BODY_BYTES + 1]);
    assertThat(sender.count(LinkCounter.DROP_TOO_LARGE)).isEqualTo(1);
    assertThat(sender.sent).isEmpty();
  }

  @Test
  void aFailedUnicastComesBackWholeAndOnce() {
    sender.send(2, body(1, 100), Priority.BULK, 0);
    sender.send(2, body(1, 2000), Priority.BULK, 0);
    sender.sent.forEach(
        each -> sender.link.onUnicastFailed(2, each.bytes(), 0, each.bytes().length));
    assertThat(sender.failed).containsExactly(body(1, 100), body(1, 2000), new byte[0]);
  }

  private static TestLink.Sent frame(long from, String hex) {
    return new TestLink.Sent(from, NodeId.BROADCAST, HEX.parseHex(hex));
  }
}
