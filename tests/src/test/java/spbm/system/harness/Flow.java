package spbm.system.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import spbm.lab.testbed.UdpSocket;

/** One sender and the sockets that should hear it. Each datagram has a text of its own. */
public final class Flow implements AutoCloseable {
  private static final AtomicInteger NUMBERS = new AtomicInteger();

  /** So many probes in a row must arrive before a route counts as settled. */
  private static final int STEADY_PROBES = 5;

  private final UdpSocket sender;
  private final List<UdpSocket> members;
  private int payloadBytes;

  public Flow(UdpSocket sender, List<UdpSocket> members) {
    this.sender = sender;
    this.members = members;
  }

  public UdpSocket sender() {
    return sender;
  }

  public List<UdpSocket> members() {
    return members;
  }

  /** Makes every datagram from now on that long. */
  public Flow padded(int bytes) {
    payloadBytes = bytes;
    return this;
  }

  /** Sends a probe every 50 ms, until several in a row have reached every member. */
  public Flow awaitRoute() {
    List<String> probes = new ArrayList<>();
    Wait.until(
        "probes reach every member",
        () -> {
          probes.add(sendOne("probe"));
          return longestRun(probes) >= STEADY_PROBES;
        });
    return this;
  }

  /** Sends the next datagram when every member has the last one, and gives their texts. */
  public List<String> send(int count) {
    List<String> texts = new ArrayList<>();
    while (texts.size() < count) {
      String text = sendOne("datagram");
      texts.add(text);
      Wait.briskly()
          .alias(text + " reaches every member")
          .until(() -> members.stream().allMatch(member -> member.texts().contains(text)));
    }
    return texts;
  }

  /** Sends without waiting for anything, and gives the texts. */
  public List<String> burst(int count) {
    return Stream.generate(() -> sendOne("datagram")).limit(count).toList();
  }

  /** Waits until every member has each text, and then for later probes, so that a copy shows. */
  public void assertDeliveredOnce(List<String> texts) {
    Wait.untilAsserted(() -> members.forEach(each -> assertThat(each.texts()).containsAll(texts)));
    awaitRoute();
    Set<String> wanted = Set.copyOf(texts);
    for (UdpSocket member : members) {
      assertThat(member.texts().stream().filter(wanted::contains))
          .containsExactlyInAnyOrderElementsOf(texts);
    }
  }

  @Override
  public void close() {
    sender.close();
    members.forEach(UdpSocket::close);
  }

  private String sendOne(String kind) {
    String text = "<" + kind + " " + NUMBERS.incrementAndGet() + ">";
    text += ".".repeat(Math.max(0, payloadBytes - text.length()));
    sender.send(text);
    return text;
  }

  private int longestRun(List<String> probes) {
    Set<String> everywhere = new HashSet<>(probes);
    members.forEach(member -> everywhere.retainAll(new HashSet<>(member.texts())));
    int longest = 0;
    int run = 0;
    for (String probe : probes) {
      run = everywhere.contains(probe) ? run + 1 : 0;
      longest = Math.max(longest, run);
    }
    return longest;
  }
}
