package spbm.position;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.common.place.Place;
import spbm.common.place.Projection;
import spbm.control.client.ControlClient;
import spbm.control.client.ControlException;
import spbm.control.client.Fields;
import spbm.position.feed.StateLog;

/** Keeps spbmd's position equal to what the tracker believes, across restarts of spbmd. */
final class Publisher implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(5);
  private static final long REFRESH_NANOS = 500_000_000;
  private static final String POSITION = "position";
  private static final String NONE = "none";

  private final Path socket;
  private final StateLog log;
  private @Nullable ControlClient client;
  private @Nullable Projection projection;
  private volatile List<String> meshInterfaces = List.of();
  private String written = "";
  private String whyNone = "";
  private long lastRequestNanos;

  Publisher(Path socket, StateLog log) {
    this.socket = socket;
    this.log = log;
  }

  boolean isConnected() {
    return client != null;
  }

  /** As spbmd last told them. Any thread may ask. */
  List<String> meshInterfaces() {
    return meshInterfaces;
  }

  /** For a run that needs no spbmd, but should heed one that is there. */
  static List<String> meshInterfacesAt(Path socket) {
    try (ControlClient once = ControlClient.connect(socket, TIMEOUT)) {
      return interfacesIn(once.readJson("config"));
    } catch (FailureException notRunning) {
      return List.of();
    }
  }

  private static List<String> interfacesIn(Fields config) {
    List<String> names = new ArrayList<>(config.texts("interfaces"));
    names.add(config.text("interface"));
    names.add(config.text("tap.name"));
    return names;
  }

  void publish(Tracker.Belief belief) {
    try {
      ControlClient connection = client == null ? connect() : client;
      Projection.Point point = judge(belief);
      String wanted;
      if (point != null) {
        wanted = point.format(' ');
      } else {
        // A position set by hand stands until there is a fix to contradict it.
        boolean outside = belief.place() != null && projection != null;
        wanted = outside || !written.isEmpty() ? NONE : "";
      }
      send(connection, wanted, point == null ? 0 : belief.holdsSeconds());
      log.enter("spbmd", "connected to spbmd at " + socket);
    } catch (FailureException e) {
      log.enter("spbmd", "down", () -> Errors.reason(e) + "; still trying");
      close();
    }
  }

  @Override
  public void close() {
    ControlClient closing = client;
    client = null;
    if (closing != null) {
      closing.close();
    }
  }

  /** The area is asked for on each connection, since spbmd may have restarted to change it. */
  private ControlClient connect() {
    client = ControlClient.connect(socket, TIMEOUT);
    written = "";
    Fields config = client.readJson("config");
    meshInterfaces = interfacesIn(config);
    List<String> origin = config.texts("area.origin");
    projection =
        origin.isEmpty()
            ? null
            : new Projection(
                new Place(Double.parseDouble(origin.get(0)), Double.parseDouble(origin.get(1))),
                config.number("area.size"));
    lastRequestNanos = System.nanoTime();
    return client;
  }

  private void send(ControlClient connection, String wanted, double holdsSeconds) {
    boolean changed = !wanted.equals(written);
    if (!changed && System.nanoTime() - lastRequestNanos < REFRESH_NANOS) {
      return;
    }
    if (holdsSeconds > 0) {
      connection.write("pos", wanted + " " + Math.ceil(holdsSeconds * 10) / 10);
    } else if (changed) {
      connection.write("pos", NONE);
    } else {
      remind(connection);
    }
    written = wanted;
    lastRequestNanos = System.nanoTime();
  }

  /** Only a request shows that spbmd has gone. This one also gives doctor the reason. */
  private void remind(ControlClient connection) {
    try {
      connection.request(whyNone.isEmpty() ? "read pos" : "write nopos " + whyNone);
    } catch (ControlException refused) {
      // Release 1.0 takes no reason, and has shown all the same that it is there.
    }
  }

  private void explain(String state, String reason) {
    whyNone = reason;
    log.enter(POSITION, state, () -> reason);
  }

  /** The coordinates to write, if any. Logs why there are none. */
  private Projection.@Nullable Point judge(Tracker.Belief belief) {
    Place place = belief.place();
    whyNone = "";
    if (place == null) {
      explainAbsence(belief.state());
      return null;
    } else if (projection == null) {
      explain(
          "no origin",
          "spbmd has no area.origin, so there is no position; for a mesh about this place, give"
              + " every node the setting: area.origin = ["
              + place
              + "]");
      return null;
    }
    Projection area = projection;
    Projection.Point point = area.project(place);
    if (point == null) {
      explain("outside", outside(place, area));
    } else {
      log.enter(POSITION, "inside", () -> "position " + place + " is " + point.format(' '));
    }
    return point;
  }

  private void explainAbsence(Tracker.State state) {
    if (state == Tracker.State.NO_FIX) {
      explain("no fix", "the receiver has no fix; give it a view of the sky");
    } else if (state == Tracker.State.SILENT) {
      explain("silent", "fixes have stopped coming, so there is no position");
    } else if (projection == null) {
      explain("waiting", "spbmd has no area.origin; a setting for it follows with the first fix");
    }
  }

  private static String outside(Place place, Projection area) {
    return String.format(
        Locale.ROOT,
        "%s is outside the area, %.1f km from its origin, so there is no position; change"
            + " area.origin or area.size on every node",
        place,
        area.origin().metresTo(place) / 1000);
  }
}
