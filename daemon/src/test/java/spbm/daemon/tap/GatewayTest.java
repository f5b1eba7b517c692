package spbm.daemon.tap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import spbm.daemon.settings.DaemonSettings;
import spbm.routing.node.CarriedGroups;
import spbm.routing.node.Counters;
import spbm.routing.node.Timers;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.Writer;

/** Gateways on a simulated LAN, whose clock the test turns. */
class GatewayTest {
  private static final GroupAddress GROUP = GroupAddress.parse("239.1.2.3");
  private static final String V2_REPORT = "16000000ef010203";
  private static final String V2_LEAVE = "17000000ef010203";
  private static final byte[] ARP_PROBE =
      HexFormat.of()
          .parseHex(
              "020000000009ee53500000010806"
                  + "0001080006040001ee535000000100000000000000000000c0a80009");
  private static final byte[] ARP_REPLY =
      HexFormat.of()
          .parseHex(
              "ee53500000010200000000090806"
                  + "0001080006040002020000000009c0a80009ee535000000100000000");

  private final List<Member> lan = new ArrayList<>();
  private final ArrayDeque<byte[]> wire = new ArrayDeque<>();
  private long nowNanos;
  private boolean answersArp;

  private final class Member implements Lan.Output {
    final Counters counters = new Counters();
    final Gateway gateway =
        new Gateway(new CarriedGroups(DaemonSettings.defaults()), counters, this);
    List<GroupAddress> groups = List.of();
    boolean connected = true;
    boolean serving;

    Member(long id) {
      gateway.advance(nowNanos);
      gateway.attach(id, new TapDevice.Ends(0, 0, 0, 1500));
      lan.add(this);
    }

    long queries() {
      return counters.get(TapCounter.LAN_QUERIES_SENT);
    }

    @Override
    public void write(Writer frame) {
      wire.add(frame.toBytes());
    }

    @Override
    public void setGroups(List<GroupAddress> wanted) {
      groups = wanted;
    }

    @Override
    public void setServing(boolean now) {
      serving = now;
    }

    @Override
    public boolean hasNeighbours() {
      return connected;
    }
  }

  @Test
  void theOtherTakesOverWithinThreeSecondsAndKeepsTheJob() {
    Member first = new Member(1);
    Member second = new Member(2);
    run(10);
    assertThat(serving()).containsExactly(first);
    lan.remove(first);
    run(3.1);
    assertThat(serving()).containsExactly(second);
    new Member(1);
    run(10);
    assertThat(serving()).containsExactly(second);
  }

  @Test
  void aGatewayThatStopsOrLosesTheMeshHandsOver() {
    Member first = new Member(1);
    Member second = new Member(2);
    run(10);
    first.connected = false;
    run(7);
    assertThat(serving()).containsExactly(second);
    second.gateway.leave();
    lan.remove(second);
    run(0.6);
    assertThat(serving()).containsExactly(first);
  }

  @Test
  void whenTwoLansAreJoinedOneGatewayIsLeft() {
    Member first = new Member(1);
    run(5);
    lan.remove(first);
    Member second = new Member(2);
    run(5);
    lan.add(first);
    assertThat(serving()).hasSize(2);
    run(1.1);
    assertThat(second.serving).isFalse();
    assertThat(first.serving).isTrue();
  }

  @Test
  void aGatewayThatWasSuspendedListensBeforeItServesAgain() {
    Member first = new Member(1);
    Member second = new Member(2);
    run(10);
    lan.remove(first);
    run(60);
    lan.add(first);
    run(0.01);
    assertThat(serving()).containsExactly(second);
  }

  @Test
  void aGroupStaysWhileAnyHostAnswers() {
    Member only = new Member(1);
    run(10);
    igmp(V2_REPORT);
    igmp("16000000e00000fb");
    run(1);
    assertThat(only.groups).containsExactly(GROUP);
    igmp(V2_LEAVE);
    run(2);
    igmp(V2_REPORT);
    run(259);
    assertThat(only.groups).containsExactly(GROUP);
    // The last host has gone without a word.
    run(5);
    assertThat(only.groups).isEmpty();
  }

  @Test
  void aHostThatStillAnswersArpKeepsItsGroupForAnHour() {
    Member only = new Member(1);
    run(10);
    igmp(V2_REPORT);
    answersArp = true;
    run(3660);
    assertThat(only.groups).containsExactly(GROUP);
    run(15);
    assertThat(only.groups).isEmpty();
  }

  @Test
  void aSleepingHostThatGoesAwayLosesItsGroup() {
    Member only = new Member(1);
    run(10);
    igmp(V2_REPORT);
    answersArp = true;
    run(600);
    answersArp = false;
    run(155);
    assertThat(only.groups).isEmpty();
  }

  @Test
  void itIsSilentWhileARouterQueriesAndKeepsGroupsForThatRoutersInterval() {
    Member only = new Member(1);
    run(10);
    igmp("1164000000000000027d0000");
    wire.add(mld("82000000" + "27100000" + "00".repeat(16)));
    igmp(V2_REPORT);
    long before = only.queries();
    run(250);
    assertThat(only.queries()).isEqualTo(before);
    assertThat(only.groups).containsExactly(GROUP);
    run(6);
    assertThat(only.queries()).isEqualTo(before + 2);
  }

  @Test
  void groupsHaveALimitAndDamagedReportsDoNoHarm() {
    Member only = new Member(1);
    for (int i = 0; i <= LanGroups.LIMIT; i++) {
      igmp("16000000ef01%04x".formatted(i));
    }
    run(1);
    assertThat(only.groups).hasSize(LanGroups.LIMIT);
    assertThat(only.counters.get(TapCounter.DROP_LAN_GROUP_LIMIT)).isEqualTo(1);
    run(270);
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      byte[] frame =
          i % 2 == 0
              ? mld("8f0000000000000104000000ff15" + "00".repeat(14))
              : ipv4("220000000000000104000000ef010203");
      frame[14 + random.nextInt(frame.length - 14)] = (byte) random.nextInt();
      wire.add(Arrays.copyOf(frame, frame.length - random.nextInt(3) * random.nextInt(12)));
    }
    run(1);
    assertThat(only.groups)
        .contains(GROUP, GroupAddress.parse("ff15::"))
        .allMatch(each -> GroupAddress.isMulticast(each.high(), each.low()));
  }

  private void igmp(String message) {
    wire.add(ipv4(message));
  }

  private static byte[] ipv4(String message) {
    return HexFormat.of()
        .parseHex(
            "01005e0000160200000000090800"
                + "4500%04x0000000001020000c0a80009e0000016".formatted(20 + message.length() / 2)
                + message);
  }

  private static byte[] mld(String message) {
    return HexFormat.of()
        .parseHex(
            "33330000001602000000000986dd"
                + "60000000%04x0001".formatted(8 + message.length() / 2)
                + "00".repeat(32)
                + "3a00050200000100"
                + message);
  }

  private List<Member> serving() {
    return lan.stream().filter(each -> each.serving).toList();
  }

  private void run(double seconds) {
    for (long end = nowNanos + Math.round(seconds * 1e9); nowNanos < end; ) {
      nowNanos += 10 * Timers.MILLISECOND;
      lan.forEach(each -> each.gateway.advance(nowNanos));
      while (!wire.isEmpty()) {
        byte[] frame = wire.remove();
        if (answersArp && Arrays.equals(frame, ARP_PROBE)) {
          wire.add(ARP_REPLY);
        }
        lan.forEach(each -> each.gateway.onFrame(frame, frame.length));
      }
    }
  }
}
