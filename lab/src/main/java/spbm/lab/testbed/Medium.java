package spbm.lab.testbed;

/** What gives the nodes of a testbed their radios, and decides which of them hear each other. */
public interface Medium {
  /** Called first, with an empty namespace that goes with the testbed. */
  void create(Namespace home, Topology topology);

  /** Puts a radio named {@link TestbedNode#RADIO}, with the node's MAC address, into the node. */
  void attach(Namespace home, TestbedNode node);

  /** The same for {@link TestbedNode#SECOND_RADIO}. */
  void attachSecond(Namespace home, TestbedNode node);

  void impose(Namespace home, Topology topology);

  /** Whether the radios have a Wi-Fi driver. Daemons must be told that others are radios. */
  default boolean hasDrivers() {
    return false;
  }

  /** The interface in the medium's namespace that sees each transmitted frame once. */
  String monitor();
}
