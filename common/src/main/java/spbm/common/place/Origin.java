package spbm.common.place;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import spbm.common.Assignment;

/** The setting {@code area.origin}, which routing takes as two numbers and users write freely. */
public final class Origin {
  private static final String KEY = "area.origin";
  private static final String DECIMAL = "[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?";

  private Origin() {}

  /** An origin as latitude and longitude. Any other assignment comes back as it is. */
  public static Assignment inDegrees(Assignment typed) {
    if (!typed.key().equalsIgnoreCase(KEY)) {
      return typed;
    }
    List<?> parts = typed.value() instanceof List<?> list ? list : List.of(typed.value());
    if (parts.isEmpty()
        || (parts.size() == 2
            && parts.get(0) instanceof Number latitude
            && parts.get(1) instanceof Number longitude
            && Place.exists(latitude.doubleValue(), longitude.doubleValue()))) {
      return typed;
    }
    // --set has split the text at its commas.
    String text = parts.stream().map(Origin::plain).collect(Collectors.joining(","));
    String[] numbers = text.replaceAll("[\\[\\]]", "").strip().split("\\s*+,\\s*+|\\s++", 3);
    try {
      Place place =
          numbers.length == 2 && numbers[0].matches(DECIMAL) && numbers[1].matches(DECIMAL)
              ? new Place(Double.parseDouble(numbers[0]), Double.parseDouble(numbers[1]))
              : PlaceText.parse(text);
      return new Assignment(KEY, List.of(place.latitude(), place.longitude()), typed.where());
    } catch (IllegalArgumentException e) {
      throw PlaceText.refusal(typed.where() + ": " + KEY + ":", text, e);
    }
  }

  private static String plain(Object part) {
    return part instanceof Double number && Double.isFinite(number)
        ? BigDecimal.valueOf(number).toPlainString()
        : part.toString();
  }
}
