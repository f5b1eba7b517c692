package spbm.daemon.server;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Holds one server's connections to a limit, in number and in the bytes that wait for them. At the
 * limit an idle one makes room, so that idle connections cannot lock a user out.
 */
public final class Connections {
  static final int MAX_HELD_BYTES = 8 << 20;

  private final Set<Client> open = new LinkedHashSet<>();
  private final int limit;
  private final Runnable countDrop;

  /** One connection. */
  public interface Client {
    /** Whether closing it loses least: it has asked nothing, or can ask no more. */
    boolean isIdle();

    /** Requests that are not yet answered, and answers that are not yet read. */
    long heldBytes();

    void drop();
  }

  public Connections(int limit, Runnable countDrop) {
    this.limit = limit;
    this.countDrop = countDrop;
  }

  /** False, and counted, if there is no room. */
  public boolean admit(Client client) {
    if (open.size() >= limit) {
      open.stream().filter(Client::isIdle).findFirst().ifPresent(this::drop);
    }
    if (open.size() >= limit) {
      countDrop.run();
      return false;
    }
    return open.add(client);
  }

  public void remove(Client client) {
    open.remove(client);
  }

  /** Closes the connections that hold most, until all together are within the limit. */
  public void trim() {
    while (open.stream().mapToLong(Client::heldBytes).sum() > MAX_HELD_BYTES) {
      drop(Collections.max(open, Comparator.comparingLong(Client::heldBytes)));
    }
  }

  private void drop(Client client) {
    open.remove(client);
    countDrop.run();
    client.drop();
  }
}
