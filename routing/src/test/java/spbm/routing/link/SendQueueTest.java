package spbm.routing.link;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.link.TestLink.body;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import spbm.routing.node.LinkCounter;
import spbm.routing.node.Priority;
import spbm.routing.node.Timers;
import spbm.routing.wire.Writer;

class SendQueueTest {
  private final TestLink sender = new TestLink(1);

  @BeforeEach
  void blockTheRadio() {
    sender.credit = 0;
  }

  @Test
  void controlGoesBeforeVoiceAndVoiceBeforeBulk() {
    offer(1, 3, 100, Priority.BULK);
    offer(1, 2, 100, Priority.VOICE);
    offer(1, 1, 100, Priority.CONTROL);
    assertThat(release(10)).containsExactly(1, 2, 3);
  }

  @Test
  void voiceSlipsBetweenTheFragmentsOfALargePacket() {
    offer(1, 3, 60_000, Priority.BULK);
    sender.allow(5);
    offer(1, 2, 100, Priority.VOICE);
    assertThat(release(100)).containsExactly(2, 3);
  }

  @Test
  void aGreedyFlowLosesItsOwnPacketsAndDelaysNoOther() {
    offer(5000, 1, 1000, Priority.BULK);
    offer(10, 2, 1000, Priority.BULK);
    offer(5000, 1, 1000, Priority.BULK);
    assertThat(sender.link.waiting()).isEqualTo(512);
    assertThat(sender.count(LinkCounter.DROP_QUEUE_FULL)).isEqualTo(10_010 - 512);
    assertThat(release(22)).filteredOn(tag -> tag == 2).hasSize(10);
  }

  @Test
  void flowsShareBytesNotPackets() {
    offer(100, 1, 1400, Priority.BULK);
    offer(400, 2, 140, Priority.BULK);
    assertThat(release(330)).filteredOn(tag -> tag == 1).hasSizeBetween(28, 32);
  }

  @Test
  void aFloodMarkedAsVoiceLeavesBulkAShare() {
    offer(500, 1, 100, Priority.VOICE);
    offer(100, 2, 100, Priority.BULK);
    assertThat(release(10 * (SendQueue.MAX_PASSES + 1))).filteredOn(tag -> tag == 2).hasSize(10);
  }

  @Test
  void largePacketsAreBoundedByBytes() {
    offer(500, 1, 65_000, Priority.BULK);
    assertThat(sender.link.waiting()).isEqualTo(FairQueue.MAX_BYTES / 65_000);
  }

  @Test
  void voiceGoesStaleSoonerThanBulk() {
    offer(1, 1, 100, Priority.BULK);
    sender.pass(1500 * Timers.MILLISECOND);
    offer(1, 2, 100, Priority.BULK);
    offer(1, 3, 100, Priority.VOICE);
    sender.pass(600 * Timers.MILLISECOND);
    assertThat(release(10)).containsExactly(2);
    assertThat(sender.count(LinkCounter.DROP_QUEUE_STALE)).isEqualTo(2);
    assertThat(sender.link.waiting()).isZero();
  }

  @Test
  void aPacketThatWasPassedOverCanStillBeRecalledOrGoStale() {
    offer(1, 1, 100, Priority.CONTROL);
    offer(1, 2, 100, Priority.VOICE);
    sender.send(3, body(3, 100), Priority.BULK, 0);
    assertThat(release(1)).containsExactly(1);
    assertThat(sender.link.recall(3, new Writer())).isTrue();
    sender.pass(600 * Timers.MILLISECOND);
    assertThat(release(10)).isEmpty();
  }

  @Test
  void theRestOfAPacketIsNotSentAfterAFragmentHasFailed() {
    offer(1, 1, 5000, Priority.BULK);
    sender.allow(1);
    byte[] fragment = sender.drain().get(0).bytes();
    sender.link.onUnicastFailed(2, fragment, 0, fragment.length);
    assertThat(sender.failed).containsExactly(body(1, 5000));
    assertThat(sender.link.waiting()).isZero();
  }

  @Test
  void aNewPacketDoesNotOvertakeItsFlow() {
    sender.send(2, body(1, 10), Priority.BULK, 0);
    sender.credit = 10;
    sender.send(2, body(2, 10), Priority.BULK, 0);
    assertThat(release(0)).containsExactly(1, 2);
  }

  @Test
  void nothingIsQueuedWhileTheRadioIsReady() {
    sender.credit = 1000;
    offer(10, 1, 5000, Priority.BULK);
    assertThat(sender.count(LinkCounter.PACKETS_QUEUED)).isZero();
    assertThat(release(0)).hasSize(10);
  }

  /** The tag is also the flow. */
  private void offer(int count, int tag, int length, Priority priority) {
    byte[] body = body(tag, length);
    for (int i = 0; i < count; i++) {
      sender.send(2, body, priority, tag);
    }
  }

  /** The tags of the bodies that arrive when the radio takes that many frames. */
  private List<Integer> release(int frames) {
    sender.allow(frames);
    TestLink receiver = new TestLink(2);
    receiver.hear(sender.drain());
    return receiver.bodies.stream().map(body -> (int) body[0]).toList();
  }
}
