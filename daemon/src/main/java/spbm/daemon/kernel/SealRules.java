package spbm.daemon.kernel;

import spbm.common.FailureException;
import spbm.routing.settings.Settings;

/**
 * Keeps plain multicast for carried groups off a sealed radio when programs use a TAP interface.
 * Unlike {@link AirRules}, it needs no egress hook.
 */
public final class SealRules implements KernelResource {
  private final NftTable table;
  private final String chains;

  public SealRules(String radio, Settings settings) {
    table = new NftTable("inet", radio);
    String rules = AirRules.plainMulticast(settings, "drop");
    chains =
        chain("prerouting", "iifname", radio, rules)
            + chain("postrouting", "oifname", radio, rules);
  }

  private static String chain(String hook, String side, String radio, String rules) {
    return "chain "
        + hook
        + " {\ntype filter hook "
        + hook
        + " priority 0\n"
        + side
        + " != \""
        + radio
        + "\" accept\n"
        + rules
        + "}\n";
  }

  @Override
  public String name() {
    return "the nftables rules";
  }

  @Override
  public void install() {
    Tool.Result result = table.replace(chains);
    if (!result.succeeded()) {
      throw new FailureException(
          "nft refused the rules that keep plain multicast off the air ("
              + result.complaint()
              + "); a mesh key needs a kernel with nftables");
    }
  }

  @Override
  public boolean isIntact() {
    return table.holds(chains);
  }

  @Override
  public void remove() {
    table.delete();
  }
}
