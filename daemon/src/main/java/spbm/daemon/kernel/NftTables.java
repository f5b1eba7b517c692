package spbm.daemon.kernel;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The daemon's nftables tables for one radio, which are replaced in one transaction. */
final class NftTables {
  private static final List<String> FAMILIES = List.of("netdev", "inet");

  private final String name;
  private final Map<String, String> chainsByFamily = new LinkedHashMap<>();
  private int ruleCount;

  NftTables(String radio) {
    name = "spbm_" + radio.replace('@', '/');
  }

  /** Adds a chain, named after its hook. {@code place} holds its priority, and any device. */
  NftTables chain(String family, String hook, String place, List<String> rules) {
    StringBuilder chain = new StringBuilder(chainsByFamily.getOrDefault(family, ""));
    chain.append("chain " + hook + " {\ntype filter hook " + hook + " " + place + "\n");
    for (String rule : rules) {
      chain.append(rule).append(" $\n");
    }
    chainsByFamily.put(family, chain.append("}\n").toString());
    ruleCount += rules.size();
    return this;
  }

  Tool.Result install() {
    StringBuilder script = new StringBuilder(deletion());
    for (Map.Entry<String, String> table : chainsByFamily.entrySet()) {
      script.append("table " + table.getKey() + " " + name + " {\n" + table.getValue() + "}\n");
    }
    return Tool.NFT.run(script.toString().replace("$", marker()), "-f", "-");
  }

  /** nft 1.0.6 lists only one table in a run. */
  boolean isIntact() {
    int found = 0;
    for (String family : chainsByFamily.keySet()) {
      String listing = Tool.NFT.run("", "list table " + family + " " + name).output();
      found += listing.split(marker(), -1).length - 1;
    }
    return found == ruleCount;
  }

  void remove() {
    Tool.NFT.run(deletion(), "-f", "-");
  }

  /** Adding a table first makes deleting it succeed whether it was there or not. */
  String deletion() {
    StringBuilder script = new StringBuilder();
    for (String family : FAMILIES) {
      script.append(
          "add table " + family + " " + name + "\ndelete table " + family + " " + name + "\n");
    }
    return script.toString();
  }

  /**
   * Ends each rule, since nft lists rules in other words than it was given. The number tells these
   * rules from those of an earlier run, which a saved firewall may bring back.
   */
  private String marker() {
    return "comment \"spbm " + Integer.toHexString(chainsByFamily.hashCode()) + "\"";
  }
}
