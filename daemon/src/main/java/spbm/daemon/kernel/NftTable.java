package spbm.daemon.kernel;

/** One nftables table that is wholly the daemon's, and is replaced in one transaction. */
final class NftTable {
  /** Ends each rule that matters, since nft lists a rule in other words than it was given. */
  static final String MARKER = "comment \"spbm\"";

  private final String name;

  NftTable(String family, String radio) {
    name = family + " spbm_" + radio.replace('@', '/');
  }

  Tool.Result replace(String chains) {
    return Tool.NFT.run(deletion() + "table " + name + " {\n" + chains + "}\n", "-f", "-");
  }

  /** Whether the table has as many marked rules as these chains have. */
  boolean holds(String chains) {
    Tool.Result listing = Tool.NFT.run("", "list table " + name);
    return listing.succeeded()
        && listing.output().split(MARKER, -1).length == chains.split(MARKER, -1).length;
  }

  void delete() {
    Tool.NFT.run("", "delete table " + name);
  }

  /** Adding the table first makes deleting it succeed whether it was there or not. */
  private String deletion() {
    return "add table " + name + "\ndelete table " + name + "\n";
  }
}
