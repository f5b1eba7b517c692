package spbm.routing.unicast;

import spbm.routing.node.Metric;

/** What carrying unicast counts. */
public enum UnicastCounter implements Metric {
  ADDRESS_MESSAGES_SENT("messages to every node that ask for addresses or claim them"),
  ADDRESSES_ASKED("addresses that those messages asked for"),
  ADDRESSES_CLAIMED("addresses that those messages claimed"),
  DROP_ADDRESS_UNREACHED("unicast packets that waited in vain for their address's owner"),
  DROP_ADDRESS_BACKLOG("unicast packets refused because too many waited for an owner");

  private final String description;

  UnicastCounter(String description) {
    this.description = description;
  }

  @Override
  public String description() {
    return description;
  }
}
