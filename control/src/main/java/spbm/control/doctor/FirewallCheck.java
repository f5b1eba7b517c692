package spbm.control.doctor;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import spbm.control.machine.Machine;

/**
 * Looks for a firewall that keeps multicast from programs. The mesh's own frames are not IP and
 * pass it, but each datagram meets the input and output hooks, and on a gateway the forward hook.
 * Rules can be too rich to judge, so this reports a chain that drops by default, or that drops
 * multicast or all UDP, unless a rule accepts multicast.
 */
final class FirewallCheck {
  private static final String CHECK = "firewall";
  private static final String MULTICAST =
      "(224\\.0\\.0\\.0/4|239\\.0\\.0\\.0/8|(pkttype|pkt-type|type) (multicast|MULTICAST))";
  private static final String BRIDGED = ", which br_netfilter applies to the bridge,";
  private static final Pattern CHAIN = Pattern.compile("(?ms)^\\tchain (\\S+) \\{$(.*?)^\\t}");
  private static final Pattern NFT_DROP =
      Pattern.compile(
          "(?m)policy drop;|^\\s*(.*"
              + MULTICAST
              + ".* |(meta l4proto|ip protocol) udp )?(counter packets \\d+ bytes \\d+ )?(drop|reject)\\b");
  private static final Pattern LEGACY_DROP =
      Pattern.compile(
          "(?m)^-P (INPUT|OUTPUT) DROP|^-A (INPUT|OUTPUT) (.*"
              + MULTICAST
              + ".* |-p udp )?-j (DROP|REJECT)");
  private static final Pattern LEGACY_FORWARD_DROP =
      Pattern.compile(LEGACY_DROP.pattern().replace("INPUT|OUTPUT", "FORWARD"));
  private static final Pattern ACCEPT = Pattern.compile(MULTICAST + ".* (accept|ACCEPT)");

  private FirewallCheck() {}

  /** The bridge is the gateway's, or empty. */
  static Finding examine(Machine machine, String bridge) {
    boolean bridgedMeetsIp =
        !bridge.isEmpty()
            && (machine.read("/proc/sys/net/bridge/bridge-nf-call-iptables").equals("1")
                || machine
                    .read("/sys/class/net/" + bridge + "/bridge/nf_call_iptables")
                    .equals("1"));
    Machine.Output rules = machine.run("nft", "list", "ruleset");
    // Asking iptables-legacy would load its tables, if nothing has yet.
    Machine.Output legacy =
        machine.read("/proc/net/ip_tables_names").contains("filter")
            ? machine.run("iptables-legacy", "-S")
            : new Machine.Output(1, "");
    if (!rules.succeeded() && !legacy.succeeded()) {
      return Finding.skipped(
          CHECK, "cannot read the rules", "run sudo spbmctl doctor, with nftables installed");
    }
    for (String table : rules.text().split("(?m)^table ")) {
      String name = table.lines().findFirst().orElse("").replace(" {", "");
      boolean seesBridged = name.startsWith("bridge ") ? !bridge.isEmpty() : bridgedMeetsIp;
      String hooks = seesBridged ? "input|output|forward" : "input|output";
      for (Matcher chain = CHAIN.matcher(table); chain.find(); ) {
        if (!name.contains(" spbm")
            && chain.group(2).matches("(?s).*hook (" + hooks + ") .*")
            && blocks(NFT_DROP, chain.group(2), table)) {
          return problem(
              "chain "
                  + chain.group(1)
                  + " of table "
                  + name
                  + (bridgedMeetsIp && chain.group(2).contains("hook forward") ? BRIDGED : ""),
              "sudo nft insert rule "
                  + name
                  + " "
                  + chain.group(1)
                  + (name.startsWith("ip6") ? " ip6 daddr ff00::/8" : " ip daddr 224.0.0.0/4")
                  + " accept");
        }
      }
    }
    if (blocks(LEGACY_DROP, legacy.text(), legacy.text())) {
      return problem(
          "iptables-legacy",
          "sudo iptables-legacy -I INPUT -d 224.0.0.0/4 -j ACCEPT, and the same for OUTPUT");
    }
    if (bridgedMeetsIp && blocks(LEGACY_FORWARD_DROP, legacy.text(), legacy.text())) {
      return problem(
          "the FORWARD chain of iptables-legacy" + BRIDGED,
          "sudo iptables-legacy -I FORWARD -d 224.0.0.0/4 -j ACCEPT");
    }
    return Finding.ok(CHECK, "no rule is seen to drop multicast");
  }

  /**
   * An accepting rule counts if it comes first in the chain, or stands in another chain of the
   * table.
   */
  private static boolean blocks(Pattern dropping, String chain, String table) {
    Matcher drop = dropping.matcher(chain);
    while (drop.find()) {
      boolean byDefault = drop.group().startsWith("policy") || drop.group().startsWith("-P");
      String before = byDefault ? chain : chain.substring(0, drop.start());
      String others =
          table.replace(chain, "").replaceAll("(?ms)^\\t\\ttype \\w+ hook .*?^\\t}", "");
      if (!ACCEPT.matcher(before + others).find()) {
        return true;
      }
    }
    return false;
  }

  private static Finding problem(String where, String command) {
    return Finding.problem(
        CHECK,
        where + " drops multicast that no rule accepts",
        "accept it in the firewall's own settings; for now: " + command);
  }
}
