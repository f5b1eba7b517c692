package spbm.daemon.tak;

import java.time.Duration;
import java.time.Instant;
import spbm.common.PlainText;
import spbm.common.place.Place;
import spbm.control.client.Printable;
import spbm.routing.wire.NodeId;

/** This node as an event of Cursor on Target, in XML. */
final class CotEvent {
  /** Friendly ground equipment. With no endpoint in its contact, TAK offers no chat with it. */
  private static final String TYPE = "a-f-G-E";

  /** What CoT writes for a height or an error that is not known. */
  private static final String UNKNOWN = "9999999.0";

  private CotEvent() {}

  static String of(
      long node, String name, Place place, int neighbours, Instant now, Duration life) {
    return PlainText.format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n"
            + "<event version=\"2.0\" uid=\"SPBM-%1$s\" type=\"%2$s\" how=\"m-r\""
            + " time=\"%3$s\" start=\"%3$s\" stale=\"%4$s\">"
            + "<point lat=\"%5$.7f\" lon=\"%6$.7f\" hae=\"%7$s\" ce=\"%7$s\" le=\"%7$s\"/>"
            + "<detail><contact callsign=\"%8$s\"/>"
            + "<remarks>SPBM node, neighbours: %9$d</remarks></detail></event>",
        NodeId.format(node),
        TYPE,
        PlainText.timestamp(now.toEpochMilli()),
        PlainText.timestamp(now.plus(life).toEpochMilli()),
        place.latitude(),
        place.longitude(),
        UNKNOWN,
        escape(name),
        neighbours);
  }

  /** XML cannot hold control characters at all, nor U+FFFE and U+FFFF. */
  private static String escape(String text) {
    return Printable.of(text)
        .replaceAll("[\\x{fffe}\\x{ffff}]", "?")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
