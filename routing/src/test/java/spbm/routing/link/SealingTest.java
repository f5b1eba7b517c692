package spbm.routing.link;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.link.TestLink.body;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.node.LinkCounter;
import spbm.routing.node.Priority;
import spbm.routing.node.Timers;
import spbm.routing.sealing.JdkAead;
import spbm.routing.sealing.MeshKey;
import spbm.routing.sealing.ReplayWindow;
import spbm.routing.sealing.Sealer;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

class SealingTest {
  private static final MeshKey KEY = MeshKey.parse("01".repeat(32));
  private static final MeshKey NEXT_KEY = MeshKey.parse("02".repeat(32));

  private final SplittableRandom entropy = new SplittableRandom(1);
  private final List<TestLink.Sent> recording = new ArrayList<>();
  private final TestLink alice = keyed(1, KEY);
  private final TestLink bob = keyed(2, KEY);

  @Test
  void theFirstFramesWaitForOneHandshakeEachWay() {
    alice.broadcast(body(1, 100));
    alice.send(2, body(2, 65_000), Priority.BULK, 0);
    run(0.1, alice, bob);
    assertThat(bob.bodies).containsExactly(body(1, 100), body(2, 65_000));
    bob.broadcast(body(3, 100));
    alice.hear(bob.drain());
    assertThat(alice.bodies).containsExactly(body(3, 100));
    assertThat(alice.count(LinkCounter.HANDSHAKES_SENT)).isEqualTo(1);
    assertThat(bob.count(LinkCounter.HANDSHAKES_SENT)).isEqualTo(1);
  }

  @Test
  void sealingAddsTwentyNineBytesAndHidesTheBody() {
    alice.broadcast(new byte[100]);
    byte[] frame = alice.sent.get(0).bytes();
    assertThat(frame).hasSize(3 + 29 + 100);
    assertThat(HexFormat.of().formatHex(frame)).doesNotContain("00000000");
  }

  /** The bytes were computed from the manual's description with another implementation. */
  @Test
  void aSealedFrameHasTheDocumentedBytes() {
    Writer frame = new Writer();
    new Sealer(0x0200_0000_0001L, List.of(KEY), new JdkAead())
        .seal(
            frame,
            0,
            0x1111_1111_1111L,
            0x2222_2222_2222L,
            NodeId.BROADCAST,
            new Writer().u16(0xaabb));
    assertThat(HexFormat.of().formatHex(frame.toBytes()))
        .isEqualTo("12001fe1111111111111222222222222fcb3ff991194f0397ce90e965869a83a8de8");
  }

  @Test
  void noBitOfAFrameCanBeChangedNorItsAddresses() {
    meet(alice, bob);
    alice.send(2, body(1, 20), Priority.BULK, 0);
    byte[] frame = alice.drain().get(0).bytes();
    for (int bit = 0; bit < 8 * frame.length; bit++) {
      byte[] changed = frame.clone();
      changed[bit / 8] ^= (byte) (1 << bit % 8);
      bob.hear(new TestLink.Sent(1, 2, changed));
    }
    bob.hear(new TestLink.Sent(3, 2, frame));
    bob.hear(new TestLink.Sent(1, NodeId.BROADCAST, frame));
    run(0.1, alice, bob);
    assertThat(bob.bodies).isEmpty();
    assertThat(bob.count(LinkCounter.DROP_FORGED)).isGreaterThan(8 * 48);
    bob.hear(new TestLink.Sent(1, 2, frame));
    assertThat(bob.bodies).containsExactly(body(1, 20));
  }

  @Test
  void aFrameIsAcceptedOnce() {
    meet(alice, bob);
    alice.broadcast(body(1, 20));
    bob.hear(alice.sent);
    bob.hear(alice.sent);
    assertThat(bob.bodies).hasSize(1);
    assertThat(bob.count(LinkCounter.DROP_REPLAYED)).isEqualTo(1);
  }

  @Test
  void aRecordingIsRefusedByARestartedReceiverThoughItsSenderAnswers() {
    meet(alice, bob);
    TestLink restarted = keyed(2, KEY);
    replay(restarted, 1);
    alice.broadcast(body(9, 20));
    run(3, alice, restarted);
    assertThat(restarted.bodies).containsExactly(body(9, 20));
    assertThat(restarted.count(LinkCounter.DROP_REPLAYED)).isPositive();
  }

  @Test
  void aRecordingOfAnEarlierRunNeitherPassesNorDisturbsTheLiveOne() {
    meet(alice, bob);
    List<TestLink.Sent> earlier = List.copyOf(recording);
    TestLink restarted = keyed(1, KEY);
    meet(restarted, bob);
    earlier.stream().filter(frame -> frame.from() == 1).forEach(bob::hear);
    restarted.broadcast(body(9, 20));
    bob.hear(restarted.drain());
    run(3, restarted, bob);
    assertThat(bob.bodies).containsExactly(body(9, 20));
  }

  @Test
  void aRecordingIsRefusedWhenBothHaveRestarted() {
    meet(alice, bob);
    TestLink restarted = keyed(2, KEY);
    replay(restarted, 1);
    run(3, keyed(1, KEY), restarted);
    assertThat(restarted.bodies).isEmpty();
    assertThat(restarted.count(LinkCounter.DROP_UNPROVEN)).isEqualTo(1);
  }

  @Test
  void aFrameThatWasMissedCannotBePlayedLater() {
    meet(alice, bob);
    alice.broadcast(body(1, 20));
    List<TestLink.Sent> missed = alice.drain();
    run(6, alice, bob);
    bob.hear(missed);
    run(3, alice, bob);
    assertThat(bob.bodies).isEmpty();
  }

  @Test
  void aReplayedChallengeIsNotAnswered() {
    meet(alice, bob);
    replay(alice, 2);
    run(10, alice);
    replay(alice, 2);
    run(1, alice);
    assertThat(alice.count(LinkCounter.HANDSHAKES_SENT)).isEqualTo(1);
  }

  @Test
  void framesMayOvertakeEachOther() {
    meet(alice, bob);
    alice.broadcast(body(1, 20));
    List<TestLink.Sent> broadcast = alice.drain();
    for (int i = 0; i < 100; i++) {
      alice.send(2, body(2, 20), Priority.BULK, 0);
    }
    Collections.reverse(alice.sent.subList(50, 51 + ReplayWindow.DEPTH));
    bob.hear(alice.sent);
    bob.hear(broadcast);
    assertThat(bob.bodies).hasSize(101);
    bob.hear(alice.sent);
    assertThat(bob.bodies).hasSize(101);
  }

  @Test
  void aLostChallengeIsRepeatedInTime() {
    alice.broadcast(body(1, 20));
    bob.hear(alice.drain());
    run(0.5, alice);
    run(0.5, bob);
    assertThat(bob.count(LinkCounter.HANDSHAKES_SENT)).isEqualTo(3);
    run(1, alice, bob);
    assertThat(bob.bodies).hasSize(1);
  }

  @Test
  void aNodeWhoseRadioIsGoneStopsTryingToAnswer() {
    alice.broadcast(body(1, 20));
    alice.credit = 0;
    run(8, alice, bob);
    assertThat(alice.timers.nextDeadlineNanos()).isEqualTo(Timers.NEVER);
  }

  @Test
  void aLinkThatWorksOneWayCostsFewChallengesAndLittleMemory() {
    for (int i = 0; i < 3000; i++) {
      alice.pass(20 * Timers.MILLISECOND);
      bob.pass(20 * Timers.MILLISECOND);
      alice.broadcast(body(1, 20));
      bob.hear(alice.drain());
    }
    assertThat(bob.bodies).isEmpty();
    assertThat(bob.count(LinkCounter.HANDSHAKES_SENT)).isBetween(10L, 25L);
    assertThat(bob.count(LinkCounter.DROP_UNPROVEN)).isGreaterThan(2800);
  }

  @Test
  void fiftyNodesThatStartTogetherShareTheirHandshakes() {
    TestLink[] all = IntStream.range(0, 50).mapToObj(i -> keyed(i, KEY)).toArray(TestLink[]::new);
    Stream.of(all).forEach(each -> each.broadcast(body(1, 20)));
    run(1, all);
    for (TestLink each : all) {
      assertThat(each.bodies).hasSize(49);
      assertThat(each.count(LinkCounter.HANDSHAKES_SENT)).isLessThanOrEqualTo(2);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.999, 1.001})
  void clocksThatDriftForADayLoseNothing(double rate) {
    meet(alice, bob);
    for (int minute = 0; minute < 1440; minute += 5) {
      alice.pass(Math.round(300e9 * rate));
      bob.pass(300 * Timers.SECOND);
      alice.broadcast(body(1, 20));
      run(0.05, alice, bob);
    }
    assertThat(bob.bodies).hasSize(288);
  }

  @Test
  void stampsRunOutIntoANewSession() {
    meet(alice, bob);
    alice.pass(10 * 365 * 86_400 * Timers.SECOND);
    alice.broadcast(body(1, 20));
    run(0.1, alice, bob);
    assertThat(bob.bodies).hasSize(1);
    assertThat(bob.count(LinkCounter.FRAMES_HELD)).isEqualTo(2);
  }

  @Test
  void noNonceRepeatsThoughEveryBootStartsAtTheSameTime() {
    Set<String> nonces = new HashSet<>();
    for (int boot = 0; boot < 100; boot++) {
      TestLink node = keyed(1, KEY);
      for (int i = 0; i < 20; i++) {
        node.broadcast(body(1, 1));
        node.link.setKeys(List.of(KEY), new SplittableRandom(0), new JdkAead());
      }
      node.sent.forEach(frame -> nonces.add(HexFormat.of().formatHex(frame.bytes(), 4, 16)));
    }
    assertThat(nonces).hasSize(2000);
  }

  @Test
  void aKeyChangeLosesNoFrameEvenIfBothKeysHaveTheSameId() {
    MeshKey next =
        Stream.generate(() -> MeshKey.random(entropy))
            .filter(key -> key.id() == KEY.id())
            .findFirst()
            .orElseThrow();
    meet(alice, bob);
    for (List<MeshKey> step : List.of(List.of(KEY, next), List.of(next, KEY), List.of(next))) {
      for (TestLink changed : List.of(alice, bob)) {
        changed.link.setKeys(step, entropy, new JdkAead());
        alice.broadcast(body(1, 20));
        bob.broadcast(body(2, 20));
        bob.hear(alice.drain());
        alice.hear(bob.drain());
      }
    }
    assertThat(alice.bodies).hasSize(6);
    assertThat(bob.bodies).hasSize(6);
  }

  @Test
  void nodesWithAnotherKeyOrNoneAreNamedAndNeverAnswered() {
    TestLink other = keyed(3, NEXT_KEY);
    TestLink open = new TestLink(4);
    Stream.of(alice, other, open).forEach(each -> each.broadcast(body(1, 20)));
    run(3, alice, other, open);
    assertThat(recording).hasSize(3);
    assertThat(List.of(alice, other, open)).allMatch(each -> each.bodies.isEmpty());
    assertThat(alice.link.warnings())
        .containsExactly(
            "neighbour 00:00:00:00:00:03 uses another key; put the same key file on every node",
            "neighbour 00:00:00:00:00:04 has no key; set security.key_file there too");
    assertThat(open.link.warnings()).singleElement().asString().contains(":01 uses a key");
    alice.pass(30 * Timers.SECOND);
    assertThat(alice.link.warnings()).isEmpty();
  }

  @Test
  void aFailedUnicastComesBackOpened() {
    alice.send(2, body(1, 100), Priority.BULK, 0);
    byte[] frame = alice.sent.get(0).bytes();
    alice.link.onUnicastFailed(2, frame, 0, frame.length);
    alice.link.onUnicastFailed(2, frame, 0, frame.length - 1);
    assertThat(alice.failed).containsExactly(body(1, 100), new byte[0]);
  }

  @Test
  void recordingsOfManySessionsCannotCrowdOutANewNeighbour() {
    for (int run = 0; run < 40; run++) {
      TestLink recorded = keyed(7, KEY);
      recorded.broadcast(body(1, 65_000));
      bob.hear(recorded.sent);
    }
    assertThat(bob.count(LinkCounter.DROP_UNPROVEN)).isPositive();
    alice.broadcast(body(2, 100));
    run(0.1, alice, bob);
    assertThat(bob.bodies).containsExactly(body(2, 100));
  }

  /** A node that has only just started. */
  private TestLink keyed(long id, MeshKey key) {
    TestLink node = new TestLink(id);
    node.link.setKeys(List.of(key), entropy, new JdkAead());
    node.pass(10 * Timers.MILLISECOND);
    return node;
  }

  private void meet(TestLink speaker, TestLink listener) {
    speaker.broadcast(body(0, 20));
    run(0.1, speaker, listener);
    assertThat(listener.bodies).hasSize(1);
    listener.bodies.clear();
  }

  private void replay(TestLink victim, long from) {
    recording.stream().filter(frame -> frame.from() == from).forEach(victim::hear);
  }

  /** Lets the nodes hear each other, and records the air. */
  private void run(double seconds, TestLink... nodes) {
    for (int millis = 0; millis < seconds * 1000; millis++) {
      for (TestLink node : nodes) {
        for (TestLink.Sent frame : node.drain()) {
          recording.add(frame);
          Stream.of(nodes).filter(other -> other != node).forEach(other -> other.hear(frame));
        }
      }
      Stream.of(nodes).forEach(node -> node.pass(Timers.MILLISECOND));
    }
  }
}
