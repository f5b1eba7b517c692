package spbm.daemon.kernel;

import java.util.ArrayList;
import java.util.List;
import spbm.common.FailureException;
import spbm.daemon.port.NetfilterPort;
import spbm.routing.settings.Settings;
import spbm.routing.wire.GroupAddress;

/**
 * The iptables chain that queues a radio's outgoing multicast for the daemon, and the one jump to
 * it. It is iptables because more kernels have its NFQUEUE target than have nft's queue statement.
 */
public final class CaptureRules implements KernelResource {
  private final Family family;
  private final String chain;
  private final String jump;
  private final List<String> rules = new ArrayList<>();

  public CaptureRules(Family family, String radio, Settings settings) {
    this.family = family;
    chain = "SPBM-" + radio;
    jump = "OUTPUT -d " + family.multicast + " -o " + radio + " -p udp -j " + chain;
    String queue = "-j NFQUEUE --queue-bypass --queue-num " + NetfilterPort.queueNumber(radio);
    rules.add("-m mark --mark " + NetfilterPort.DELIVERY_MARK + " -j RETURN");
    for (GroupAddress group : family.ignored(settings)) {
      rules.add("-d " + group + " -j RETURN");
    }
    for (GroupAddress group : family.carried(settings)) {
      rules.add("-d " + group + " " + queue);
    }
    for (String linkLocal : family.linkLocal) {
      rules.add("-d " + linkLocal + " -j RETURN");
    }
    rules.add(queue);
  }

  /** True of iptables-legacy. */
  @Override
  public boolean changesUnannounced() {
    return !new Tool(family.iptables, "iptables")
        .run("", "--version")
        .output()
        .contains("nf_tables");
  }

  @Override
  public String name() {
    return "the " + family.iptables + " rules";
  }

  @Override
  public void install() {
    StringBuilder additions = new StringBuilder();
    for (String rule : rules) {
      additions.append("-A ").append(chain).append(' ').append(rule).append('\n');
    }
    // Last, so that the host's own rules, such as those that set a DSCP, still apply.
    additions.append("-A ").append(jump);
    // Making the chain fails if an earlier run left it. Only then are the old rules looked for.
    Tool.Result result = restore("*mangle\n-N " + chain + "\n" + additions);
    if (!result.succeeded()) {
      result = restore(withoutOldRules() + additions);
    }
    if (!result.succeeded()) {
      throw new FailureException(
          family.iptables
              + " refused the capture rules ("
              + result.complaint()
              + "); load the module xt_NFQUEUE, or set capture = \"tap\"");
    }
  }

  @Override
  public boolean isIntact() {
    int jumps = 0;
    int ownRules = 0;
    for (String line : list()) {
      jumps += isJump(line) ? 1 : 0;
      ownRules += line.startsWith("-A " + chain + " ") ? 1 : 0;
    }
    return jumps == 1 && ownRules == rules.size();
  }

  @Override
  public void remove() {
    if (List.of(list()).contains("-N " + chain)) {
      restore(withoutOldRules() + "-X " + chain);
    }
  }

  /** Starts a transaction that leaves the chain in existence, empty and unused. */
  private String withoutOldRules() {
    StringBuilder script = new StringBuilder("*mangle\n:" + chain + " - [0:0]\n");
    for (String line : list()) {
      if (isJump(line)) {
        script.append("-D").append(line.substring(2)).append('\n');
      }
    }
    return script.toString();
  }

  private boolean isJump(String line) {
    return line.startsWith("-A OUTPUT ") && line.endsWith(" -j " + chain);
  }

  private String[] list() {
    Tool iptables = new Tool(family.iptables, "iptables");
    return iptables.run("", "--wait", "5", "-t", "mangle", "-S").output().split("\n", -1);
  }

  private Tool.Result restore(String script) {
    return new Tool(family.iptables + "-restore", "iptables")
        .run(script + "\nCOMMIT\n", "--wait", "5", "--noflush");
  }
}
