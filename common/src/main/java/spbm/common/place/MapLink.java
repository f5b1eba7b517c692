package spbm.common.place;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the place in a {@code geo:} URI or in the address of a web map. It fetches nothing. */
final class MapLink {
  private static final String LATITUDE = "(?<lat>-?\\d++(?:\\.\\d++)?)";
  private static final String LONGITUDE = "(?<lon>-?\\d++(?:\\.\\d++)?)";
  private static final String PAIR = LATITUDE + " *+[,~] *+" + LONGITUDE;

  /** A link may hold a marker and the middle of the view. The marker is meant, so comes first. */
  private static final List<String> FORMS =
      List.of(
          ".*!3d" + LATITUDE + "!4d" + LONGITUDE,
          "(?=.*[?&]mlat=" + LATITUDE + ").*[?&]mlon=" + LONGITUDE,
          ".*?[?&](?:q|query|pin|coordinate|destination|daddr)=(?:loc:)? *+" + PAIR + "(?![\\w ])",
          ".*?/(?:place|search)/" + PAIR + "(?![\\w ])",
          "geo: *+(?!0,0\\?)" + PAIR,
          ".*?(?:/@|[?&#](?:ll|sll|center|cp|map|viewpoint)=)" + PAIR,
          ".*?#(?:map=|marker=)?[\\d.]++/" + LATITUDE + "/" + LONGITUDE,
          "(?=.*[?&#]lat(?:itude)?=" + LATITUDE + ").*[?&#](?:lon|lng|longitude)=" + LONGITUDE);

  private MapLink() {}

  /** The link is in lower case. Throws IllegalArgumentException with the reason. */
  static Place parse(String link) {
    String text =
        URLDecoder.decode(link.replaceAll("%(?!\\p{XDigit}{2})", "%25"), StandardCharsets.UTF_8);
    if (text.matches("geo:.*;crs=(?!wgs84).*")) {
      throw new IllegalArgumentException("give a geo: URI in WGS 84");
    }
    for (String form : FORMS) {
      Matcher found = Pattern.compile(form).matcher(text);
      if (found.lookingAt()) {
        double first = Double.parseDouble(found.group("lat"));
        double second = Double.parseDouble(found.group("lon"));
        boolean longitudeFirst = text.matches("(https?://)?[\\w.]*\\b(yandex|2gis)\\..*");
        return longitudeFirst ? new Place(second, first) : new Place(first, second);
      }
    }
    throw new IllegalArgumentException(
        "the link holds no coordinates; open it in a browser, and copy the long address from there");
  }
}
