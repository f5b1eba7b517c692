package spbm.routing.repair;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static spbm.routing.node.Timers.MILLISECOND;
import static spbm.routing.node.Timers.SECOND;
import static spbm.routing.testing.TestMesh.GROUP;
import static spbm.routing.testing.TestNode.packet;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.membership.MembershipCounter;
import spbm.routing.membership.Targets;
import spbm.routing.membership.Tiers;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.node.Counter;
import spbm.routing.parameters.Parameters;
import spbm.routing.testing.TestNode;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/** A holder has every packet of one flow, and a listener misses some. */
class GapRepairTest {
  private static final String FLOW = "%08x".formatted(Sequencer.flowOf(packet(0, 0, 0)));
  private static final int SPEECH_BYTES = 60;
  private static final int VIDEO_BYTES = 1200;

  private final Peer holder = new Peer(1, 2);
  private final Peer listener = new Peer(2, 1);
  private long gapNanos = 20 * MILLISECOND;

  @BeforeEach
  void listenForLongerThanTheWindow() {
    listener.join();
    pass(60 * SECOND);
  }

  @Test
  void withoutAGapNothingIsSaid() {
    stream(0, 10, VIDEO_BYTES);
    pass(SECOND);
    holder.summariseTo(listener);
    pass(SECOND);
    assertThat(listener.requests()).isEmpty();
  }

  @Test
  void oneRequestFetchesAGapOldestFirst() {
    stream(0, 6, VIDEO_BYTES, 2, 3, 4);
    listener.passUntilRequest();
    assertThat(listener.requests()).containsExactly(FLOW + "0005" + "0e");
    holder.onRequest(listener.requests().get(0));
    assertThat(holder.resent).containsExactly(2, 3, 4);
    holder.resent.forEach(each -> listener.receive(each, VIDEO_BYTES, 0));
    pass(SECOND);
    assertThat(listener.requests()).hasSize(1);
  }

  @Test
  void anUnansweredRequestIsRepeatedAFewTimesAtDoublingIntervals() {
    stream(0, 3, VIDEO_BYTES, 1);
    pass(10 * SECOND);
    long[] nanos = listener.self.sent.stream().mapToLong(TestNode.Sent::nanos).toArray();
    assertThat(nanos).hasSize(Parameters.REQUEST_TRIES);
    assertThat(nanos[2] - nanos[1]).isEqualTo(2 * (nanos[1] - nanos[0]));
  }

  @Test
  void aGapWaitsForAnOfferAndTheCheapestHolderIsAsked() {
    listener.receive(0, VIDEO_BYTES, 0);
    listener.receive(2, VIDEO_BYTES, 0);
    pass(SECOND);
    assertThat(listener.requests()).isEmpty();
    for (int kbit : new int[] {6000, 54_000, 12_000}) {
      listener.gaps.onPacket(packet(2, VIDEO_BYTES, 0), listener.self.neighbour(kbit, kbit), 1);
    }
    listener.passUntilRequest();
    assertThat(listener.self.sent).extracting(TestNode.Sent::to).containsExactly(54_000L);
  }

  @Test
  void aSummaryShowsThatTheLastPacketWasLost() {
    stream(0, 3, VIDEO_BYTES, 2);
    assertThat(holder.summariseTo(listener)).as("while the stream runs").isEqualTo("00");
    pass(SECOND);
    for (int i = 0; i < Parameters.SUMMARIES; i++) {
      assertThat(holder.summariseTo(listener))
          .isEqualTo("01%04x01%s0002".formatted(GROUP.bit(), FLOW));
    }
    assertThat(holder.summariseTo(listener)).isEqualTo("00");
    listener.passUntilRequest();
    holder.onRequest(listener.requests().get(0));
    assertThat(holder.resent).containsExactly(2);
  }

  @Test
  void theFirstPacketOfAFlowIsAskedForUnlessTheJoinCameAfterIt() {
    Peer newcomer = new Peer(3, 1);
    newcomer.join();
    stream(0, 2, VIDEO_BYTES, 0);
    newcomer.receive(1, VIDEO_BYTES, 1);
    listener.passUntilRequest();
    assertThat(listener.requests()).containsExactly(FLOW + "0001" + "02");
    stream(2, 3, VIDEO_BYTES);
    pass(SECOND);
    holder.summariseTo(newcomer);
    newcomer.self.pass(SECOND);
    assertThat(newcomer.requests()).containsOnly(FLOW + "0002" + "01");

    Peer latecomer = new Peer(4, 1);
    latecomer.join();
    holder.summariseTo(latecomer);
    latecomer.self.pass(SECOND);
    assertThat(latecomer.requests()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRelayThatDoesNotListenFetchesWhatItIsAskedForButOnlyOnce(boolean wayBackFailed) {
    Peer relay = new Peer(3, 1);
    if (wayBackFailed) {
      relay.self.breakLink(relay.other);
    }
    Targets duty = new Targets();
    duty.add(1, Tiers.NODE_TIER, 9);
    FlowState flow = relay.gaps.onPacket(packet(5, VIDEO_BYTES, 0), relay.other, 5);
    flow.setDuty(relay.other, duty, 5, 5);
    assertThat(relay.gaps.offer(flow, 5, 0)).as("what its upstream has").isEqualTo(5);
    relay.self.pass(SECOND);
    assertThat(relay.requests()).as("unasked").isEmpty();
    for (int i = 0; i < 3; i++) {
      relay.onRequest(FLOW + "0005" + "04");
      relay.self.pass(SECOND);
    }
    assertThat(relay.requests())
        .hasSize(Parameters.REQUEST_TRIES)
        .containsOnly(FLOW + "0005" + "04");
  }

  @Test
  void twoPacketsAtOnceAreNoHeavyStream() {
    listener.receive(0, VIDEO_BYTES, 0);
    FlowState flow = listener.gaps.onPacket(packet(1, VIDEO_BYTES, 0), listener.other, 1);
    assertThat(flow.load(2000)).isLessThan(Parameters.MODEST_LOAD);
  }

  @Test
  void oneAnswerOverAHopelessLinkDoesNotEndAllRepair() {
    Adjacency hopeless = holder.self.neighbour(9, 1000);
    holder.self.pass(TestNode.PACE.silenceNanos(Parameters.MISSES_TO_FORGET - 1));
    holder.self.neighbours.assess(hopeless);
    RepairBudget budget = new RepairBudget(holder.self.node);
    assertThat(budget.take(hopeless, SPEECH_BYTES)).isTrue();
    assertThat(budget.hasAir(0)).isTrue();
  }

  /** The 15 packets before the last are asked for. Bursts, telemetry and video are no speech. */
  @ParameterizedTest
  @CsvSource({
    "60, 30, true, 3",
    "60, 30, false, 15",
    "60, 7, true, 15",
    "60, 100, true, 15",
    "1200, 30, true, 15"
  })
  void onABusyChannelSpeechIsNotRepairedLate(int bytes, int millis, boolean busy, int repaired) {
    holder.self.busyShare = Parameters.BUSY_CHANNEL * (busy ? 1.2 : 0.8);
    gapNanos = millis * MILLISECOND;
    int offer = stream(0, 64, bytes);
    holder.onRequest(FLOW + "003f" + "feff");
    assertThat(offer).isEqualTo(repaired);
    assertThat(holder.resent).isEqualTo(IntStream.range(63 - repaired, 63).boxed().toList());
  }

  @Test
  void speechThatCameLateIsNotPassedOnAsIfItWereFresh() {
    holder.self.busyShare = 2 * Parameters.BUSY_CHANNEL;
    stream(0, 50, SPEECH_BYTES);
    stream(51, 64, SPEECH_BYTES);
    holder.send(packet(50, SPEECH_BYTES, 0));
    holder.onRequest(FLOW + "003f" + "0220");
    assertThat(holder.resent).containsExactly(62);
  }

  @Test
  void aFullChannelGetsOneBurstOfRepairsAndThenNoneUntilItClears() {
    holder.self.busyShare = Parameters.FULL_CHANNEL;
    stream(0, 2, VIDEO_BYTES);
    IntStream.range(0, 1000).forEach(i -> holder.onRequest(FLOW + "0001" + "02"));
    double eachNanos = 1000 * holder.other.expectedMicros(packet(0, VIDEO_BYTES, 0).ip().length());
    assertThat(holder.resent.size() * eachNanos)
        .isCloseTo(Parameters.REPAIR_BURST_NANOS, within(2 * eachNanos));
    holder.resent.clear();
    assertThat(stream(2, 50, VIDEO_BYTES)).as("offer").isZero();
    holder.onRequest(FLOW + "0031" + "02");
    assertThat(holder.resent).isEmpty();
    assertThat(holder.self.count(MembershipCounter.DROP_TOO_BUSY)).isPositive();
    holder.self.busyShare = 0;
    assertThat(stream(50, 52, VIDEO_BYTES)).as("offer").isEqualTo(GapRepair.MAX_OFFER);
    holder.onRequest(FLOW + "0031" + "02");
    assertThat(holder.resent).containsExactly(48);
  }

  @Test
  void aRequestThatIsCutShortOrForUnknownPacketsGetsNothing() {
    stream(0, 2, SPEECH_BYTES);
    holder.onRequest(FLOW + "00");
    holder.onRequest(FLOW + "0100" + "ff");
    holder.onRequest("00000000" + "0001" + "03");
    assertThat(holder.resent).isEmpty();
    assertThat(holder.self.count(Counter.DROP_MALFORMED)).isEqualTo(1);
  }

  /** Sends packets at a steady pace, and gives the offer that went with the last. */
  private int stream(int from, int to, int bytes, Integer... lost) {
    int offer = 0;
    for (int sequence = from; sequence < to; sequence++) {
      pass(gapNanos);
      offer = holder.send(packet(sequence, bytes, 0));
      if (!List.of(lost).contains(sequence)) {
        listener.receive(sequence, bytes, offer);
      }
    }
    return offer;
  }

  private void pass(long nanos) {
    holder.self.pass(nanos);
    listener.self.pass(nanos);
  }

  private static final class Peer {
    final TestNode self;
    final Adjacency other;
    final GapRepair gaps;
    final List<Integer> resent = new ArrayList<>();
    private final PacketCache cache;

    Peer(long id, long otherId) {
      self = new TestNode(id);
      other = self.neighbour(otherId, 24_000);
      cache = new PacketCache(self.node);
      gaps =
          new GapRepair(
              self.node,
              cache,
              new RepairBudget(self.node),
              (packet, to, offer, hurried) -> resent.add(packet.sequence()),
              silent -> {});
    }

    void join() {
      self.join(GROUP);
      gaps.onGroupsChanged();
    }

    int send(DataPacket packet) {
      cache.add(Sequencer.keyOf(packet), packet);
      FlowState flow = gaps.onPacket(packet, null, 0);
      gaps.summarise(flow);
      return gaps.offer(flow, packet.sequence(), 0);
    }

    void receive(int sequence, int bytes, int offer) {
      gaps.onPacket(packet(sequence, bytes, 0), other, offer);
    }

    void onRequest(String hex) {
      byte[] bytes = HexFormat.of().parseHex(hex);
      gaps.onRequest(other, new Reader().wrap(bytes, 0, bytes.length));
    }

    String summariseTo(Peer peer) {
      Writer out = new Writer();
      gaps.writeSummary(out, 0);
      peer.gaps.readSummary(peer.other, new Reader().wrap(out.array(), 0, out.length()));
      return HexFormat.of().formatHex(out.toBytes());
    }

    void passUntilRequest() {
      for (int millis = 0; millis < 1000 && requests().isEmpty(); millis++) {
        self.pass(MILLISECOND);
      }
    }

    List<String> requests() {
      return self.sent.stream()
          .filter(each -> each.type() == GapRepair.REQUEST)
          .map(TestNode.Sent::hex)
          .toList();
    }
  }
}
