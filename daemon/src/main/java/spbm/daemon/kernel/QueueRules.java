package spbm.daemon.kernel;

/**
 * The iptables chains through which release 1.0 captured, and which it leaves when it is killed.
 */
public final class QueueRules {
  private QueueRules() {}

  public static void remove(String radio) {
    String chain = "SPBM-" + radio;
    for (String program : new String[] {"iptables", "ip6tables"}) {
      Tool iptables = new Tool(program, "iptables");
      String listing = iptables.run("", "--wait", "5", "-t", "mangle", "-S").output();
      if (listing.contains("-N " + chain + "\n")) {
        StringBuilder script = new StringBuilder("*mangle\n:" + chain + " - [0:0]\n");
        for (String line : listing.split("\n", -1)) {
          if (line.startsWith("-A OUTPUT ") && line.endsWith(" -j " + chain)) {
            script.append("-D").append(line.substring(2)).append('\n');
          }
        }
        new Tool(program + "-restore", "iptables")
            .run(script + "-X " + chain + "\nCOMMIT\n", "--wait", "5", "--noflush");
      }
    }
  }
}
