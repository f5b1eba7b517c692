package spbm.control.terminal;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import spbm.common.UsageException;
import spbm.common.place.Place;
import spbm.common.place.PlaceText;
import spbm.common.place.Projection;
import spbm.control.client.Fields;

/** Turns the daemon's coordinates into degrees and back, by the area in its status. */
public final class MeshPlaces {
  private static final String COORDINATE = "(0[xX])?\\p{XDigit}+";
  private static final String SECONDS = "\\d+(\\.\\d*)?|\\.\\d+";

  private final @Nullable Projection projection;

  public MeshPlaces(Fields status) {
    Fields area = status.object("area");
    List<String> origin = area.texts("origin");
    projection =
        origin.isEmpty()
            ? null
            : new Projection(
                new Place(Double.parseDouble(origin.get(0)), Double.parseDouble(origin.get(1))),
                area.number("size_m"));
  }

  /** Whether the value of {@code pos} is for the daemon as it stands. 49 8 is hexadecimal. */
  public static boolean isCoordinates(String value) {
    return value.strip().matches("(?i)none|%1$s(\\s+%1$s(\\s+\\S+)?)?".formatted(COORDINATE));
  }

  /** The value for {@code write pos}, from a place and optionally its seconds. */
  public String toCoordinates(List<String> words) {
    String text = String.join(" ", words);
    String seconds = "";
    String last = words.get(words.size() - 1);
    String start = String.join(" ", words.subList(0, words.size() - 1));
    if (last.matches(SECONDS) && !isPlace(text) && isPlace(start)) {
      text = start;
      seconds = " " + last;
    }
    Place place = PlaceText.read("pos", text);
    if (projection == null) {
      throw new UsageException(
          "degrees need an origin; give every node the setting area.origin = [" + place + "]");
    }
    Projection.Point point = projection.project(place);
    if (point == null) {
      throw new UsageException(
          String.format(
              Locale.ROOT,
              "%s is outside the area, %.1f km from its origin; check the order of latitude and"
                  + " longitude, or change area.origin or area.size on every node",
              place,
              projection.origin().metresTo(place) / 1000));
    }
    return point.format(' ') + seconds;
  }

  /** Degrees if there is an origin, and else the coordinates as they are. */
  String describe(String position) {
    if (projection == null || position.isEmpty()) {
      return position;
    }
    String[] words = position.split(" ", -1);
    return projection
        .placeOf(
            new Projection.Point(Integer.parseInt(words[0], 16), Integer.parseInt(words[1], 16)))
        .toString();
  }

  private static boolean isPlace(String text) {
    try {
      PlaceText.parse(text);
      return true;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }
}
