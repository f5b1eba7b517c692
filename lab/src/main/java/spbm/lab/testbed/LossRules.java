package spbm.lab.testbed;

import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.IntFunction;

/** The nftables rules by which the air loses frames. Each listener's copy gets its own draw. */
final class LossRules {
  private static final int PARTS = 1_000_000;
  private static final String GROUP_BIT = "ether daddr & 01:00:00:00:00:00 ";
  private static final String BROADCAST = GROUP_BIT + "!= 00:00:00:00:00:00";
  private static final String UNICAST = GROUP_BIT + "== 00:00:00:00:00:00";

  /** Links that lose alike share a rule, since a frame passes the rules one by one. */
  private final Map<String, StringJoiner> linksByRule = new TreeMap<>();

  private LossRules() {}

  /** Commands that replace the rules in force. */
  static String of(Topology topology, IntFunction<String> port) {
    LossRules rules = new LossRules();
    for (int from = 0; from < topology.size(); from++) {
      for (int to = 0; to < topology.size(); to++) {
        Topology.Loss loss = topology.loss(from, to);
        if (!loss.equals(Topology.Loss.NONE)) {
          String link = "\"%s\" . \"%s\"".formatted(port.apply(from), port.apply(to));
          rules.add(link, BROADCAST, loss.ofBroadcasts());
          rules.add(link, UNICAST, loss.ofUnicasts());
        }
      }
    }
    StringBuilder commands =
        new StringBuilder(
            """
            add chain bridge air losses { type filter hook forward priority 1; }
            flush chain bridge air losses
            """);
    rules.linksByRule.forEach(
        (rule, links) ->
            commands.append(
                "add rule bridge air losses iifname . oifname { %s } %s drop%n"
                    .formatted(links, rule)));
    return commands.toString();
  }

  private void add(String link, String frames, double share) {
    long lost = Math.round(share * PARTS);
    if (lost > 0) {
      String rule = frames + " numgen random mod " + PARTS + " <= " + (lost - 1);
      linksByRule.computeIfAbsent(rule, unused -> new StringJoiner(", ")).add(link);
    }
  }
}
