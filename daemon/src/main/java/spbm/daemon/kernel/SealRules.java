package spbm.daemon.kernel;

import java.util.ArrayList;
import java.util.List;
import spbm.common.FailureException;
import spbm.routing.settings.Settings;

/**
 * Keeps the mesh's traffic from crossing a sealed radio in the clear when programs use a TAP
 * interface. Unlike {@link EdgeRules}, it needs no egress hook.
 */
public final class SealRules implements KernelResource {
  private final NftTables tables;

  public SealRules(String radio, Settings settings) {
    tables =
        new NftTables(radio)
            .chain("inet", "prerouting", "priority 0", rules("iifname", radio, settings))
            .chain("inet", "postrouting", "priority 0", rules("oifname", radio, settings));
  }

  private static List<String> rules(String side, String radio, Settings settings) {
    List<String> rules = new ArrayList<>(List.of(side + " != \"" + radio + "\" accept"));
    rules.addAll(MeshTraffic.rules(settings, true, "drop"));
    return rules;
  }

  @Override
  public String name() {
    return "the nftables rules";
  }

  @Override
  public void install() {
    Tool.Result result = tables.install();
    if (!result.succeeded()) {
      throw new FailureException(
          "nft refused the rules that keep plain multicast off the air ("
              + result.complaint()
              + "); a mesh key needs a kernel with nftables");
    }
  }

  @Override
  public boolean isIntact() {
    return tables.isIntact();
  }

  @Override
  public void remove() {
    tables.remove();
  }
}
