package spbm.routing.geographic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Objects;
import spbm.routing.geo.Area;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Reader;

/**
 * A reusable list of destinations. On the air it is one byte that counts the link failures which
 * this copy has met on this hop, and then destinations up to the end of the route.
 */
public final class Destinations {
  private final ArrayList<Destination> pool = new ArrayList<>();
  private int size;
  int linkFailures;

  public Destinations clear() {
    size = 0;
    linkFailures = 0;
    return this;
  }

  /** Appends an entry, which the caller must set. */
  public Destination add() {
    if (size == pool.size()) {
      pool.add(new Destination());
    }
    return pool.get(size++);
  }

  /** The last entry takes the place of the removed one, so remove while counting down. */
  public void remove(int index) {
    Collections.swap(pool, index, --size);
  }

  public int size() {
    return size;
  }

  public Destination get(int index) {
    return pool.get(Objects.checkIndex(index, size));
  }

  /** Replaces the list with all that the reader has left. False if that is no route. */
  public boolean read(Reader in, Area area) {
    clear();
    if (in.remaining() > DataPacket.MAX_ROUTE_BYTES) {
      return false;
    }
    linkFailures = in.u8();
    while (in.remaining() > 0) {
      add().read(in, area.levels());
    }
    return in.ok() && size > 0;
  }

  @Override
  public String toString() {
    return pool.subList(0, size).toString();
  }
}
