package spbm.common.place;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import spbm.common.UsageException;

/**
 * Reads a place as people write it: in decimal degrees, in degrees, minutes and seconds, in MGRS or
 * UTM, or as a link to a map.
 */
public final class PlaceText {
  private static final int MAX_CHARACTERS = 4000;
  private static final String NUMBER = "(\\d++(?:\\.\\d*+)?)";

  /** Outside a UTF-8 locale the JVM turns a degree sign into replacement characters. */
  private static final String MARK = "[\\s:°º˚'\"′″’”\\uFFFD]";

  private static final Pattern ANGLE =
      Pattern.compile(
          "([NSEW]?)\\s*+([+-]?)%1$s(?:%2$s++%1$s(?:%2$s++%1$s)?)?%2$s*+([NSEW]?)"
              .formatted(NUMBER, MARK));

  /** A zone and a band, then two letters and digits, or more digits than an angle has. */
  private static final String GRID =
      "\\d{1,2} *+([A-Z] *+[A-Z]{2} *+\\d|(NORTH|SOUTH|[A-Z])[ ,E]*+\\d{6}).*";

  private PlaceText() {}

  /**
   * The place that a user gave to an option or a command, whose name is for the message.
   *
   * @throws UsageException with the reason
   */
  public static Place read(String name, String text) {
    try {
      return parse(text);
    } catch (IllegalArgumentException e) {
      throw refusal(name, text, e);
    }
  }

  static UsageException refusal(String name, String text, IllegalArgumentException reason) {
    return new UsageException(
        "%s '%.60s' is no place: %s".formatted(name, text, reason.getMessage()));
  }

  /** Throws IllegalArgumentException with the reason. */
  public static Place parse(String text) {
    if (text.length() > MAX_CHARACTERS) {
      throw notAPlace();
    }
    String plain = text.replaceAll("[\\h\\u200B-\\u200F\\u202A-\\u202E]", " ").strip();
    String link = plain.toLowerCase(Locale.ROOT).replaceFirst("^<", "");
    String grid =
        plain.toUpperCase(Locale.ROOT).replaceFirst("^((MGRS|USNG|UTM|ZONE):? *+){1,2}", "");
    if (link.matches("(geo:|https?://|[a-z][\\w.-]*\\.[a-z]{2,}/).*")) {
      return MapLink.parse(link);
    } else if (grid.matches(GRID)) {
      return GridReference.parse(grid);
    }
    return degrees(plain);
  }

  private static Place degrees(String text) {
    String[] halves = halves(tidy(text));
    if (halves.length != 2) {
      throw notAPlace();
    }
    Angle first = angle(halves[0]);
    Angle second = angle(halves[1]);
    boolean longitudeFirst = first.isIn("EW") && second.isIn("NS");
    if (!longitudeFirst && (first.isIn("EW") || second.isIn("NS"))) {
      throw new IllegalArgumentException("give one latitude (N or S), then one longitude (E or W)");
    }
    return longitudeFirst
        ? new Place(second.degrees, first.degrees)
        : new Place(first.degrees, second.degrees);
  }

  private static String tidy(String text) {
    // In 49d29m15s a small s is the unit; elsewhere it means south.
    return text.replaceAll("(?<=\\d)m\\s*([\\d.]+)s", "'$1\"")
        .toUpperCase(Locale.ROOT)
        .replaceAll("[−–]", "-")
        .replaceAll("[\\[\\]()]", " ")
        .replaceAll("(?<=\\d)[DM]", ":")
        .strip();
  }

  private static String[] halves(String text) {
    if (text.contains(",") || text.contains(";")) {
      return text.split("[,;]", -1);
    } else if (text.matches("[NSEW].*")) {
      return text.split("(?=[NSEW])");
    } else if (text.matches(".*[NSEW]")) {
      return text.split("(?<=[NSEW])");
    }
    return text.split("\\s+");
  }

  private static Angle angle(String text) {
    Matcher parts = ANGLE.matcher(text.strip());
    if (!parts.matches()) {
      throw notAPlace();
    }
    String hemisphere = parts.group(1) + parts.group(6);
    String sign = parts.group(2);
    if ((hemisphere + sign).length() > 1) {
      throw new IllegalArgumentException("give either a sign or one of N, S, E and W");
    }
    double degrees = Double.parseDouble(parts.group(3));
    for (int part = 4; part <= 5 && parts.group(part) != null; part++) {
      double sixtieths = Double.parseDouble(parts.group(part));
      if (sixtieths >= 60 || parts.group(part - 1).contains(".")) {
        throw new IllegalArgumentException(
            "minutes and seconds must be under 60, and only the last part may have decimals");
      }
      degrees += sixtieths / (part == 4 ? 60 : 3600);
    }
    return new Angle((hemisphere + sign).matches("[-SW]") ? -degrees : degrees, hemisphere);
  }

  private static IllegalArgumentException notAPlace() {
    return new IllegalArgumentException(
        "give latitude and longitude with decimal points, like 49.4875,8.466 or"
            + " 49:29:15N,8:27:58E; or MGRS, UTM or a map's link");
  }

  private record Angle(double degrees, String hemisphere) {
    boolean isIn(String hemispheres) {
      return !hemisphere.isEmpty() && hemispheres.contains(hemisphere);
    }
  }
}
