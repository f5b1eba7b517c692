package spbm.system.host;

import java.util.HashMap;
import java.util.Map;
import spbm.control.client.Fields;
import spbm.control.client.Json;
import spbm.lab.testbed.TestbedNode;

/** What an administrator types on a node. */
public final class Shell {
  private Shell() {}

  /** Runs a script, in which {@code both} stands for iptables and ip6tables. */
  public static String run(TestbedNode node, String script) {
    String both = "both() { iptables \"$@\"; ip6tables \"$@\"; }\n";
    return node.namespace().check("sh", "-ec", both + script);
  }

  /** The command that makes a chain with these rules, in a table that is named {@code host}. */
  public static String nft(String family, String chain, String rules) {
    return "nft 'table %s host { chain %s { type %s; %s; }; }'\n"
        .formatted(family, chain.split(" ")[2], chain, rules);
  }

  /** Takes away all rules but the daemon's. */
  public static void clearFirewall(TestbedNode node) {
    run(
        node,
        """
        nft list tables | grep -v spbm_ | sed 's/^/delete /' | nft -f -
        tc qdisc delete dev wlan0 ingress 2>/dev/null || true
        """);
  }

  /** For each check of {@code doctor}, its findings as lines of "result: detail; remedy". */
  public static Map<String, String> doctor(TestbedNode node) {
    Map<String, String> findings = new HashMap<>();
    for (Fields each :
        Json.parse(node.run("spbmctl", "doctor", "--json").out()).objects("checks")) {
      String line = each.text("result") + ": " + each.text("detail") + "; " + each.text("remedy");
      findings.merge(each.text("check"), line, (earlier, later) -> earlier + "\n" + later);
    }
    return findings;
  }

  /** Runs the command with which a finding ends. */
  public static void applyRemedy(TestbedNode node, String finding) {
    run(node, finding.substring(finding.lastIndexOf("sudo ") + "sudo ".length()));
  }
}
