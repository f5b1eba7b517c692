package spbm.position.cot;

import com.google.protobuf.CodedInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import spbm.common.place.Place;
import spbm.position.fix.Fix;
import spbm.position.xml.XmlTags;
import spbm.position.xml.XmlValues;

/**
 * What a TAK device says of its own place, from one datagram of Cursor on Target.
 *
 * <p>A datagram is XML, or the bytes {@code bf 01 bf} and a protobuf message with these fields:
 *
 * <pre>
 * TakMessage  2 CotEvent
 * CotEvent    1 type, 5 uid, 6 time in ms, 9 how, 10 lat, 11 lon, 15 Detail
 * Detail      1 other elements as XML, 2 Contact, 3 group, 6 TAK's version
 * Contact     1 endpoint, 2 callsign
 * </pre>
 *
 * @param signed whether it has a detail that a TAK program puts only in reports about itself
 */
record CotReport(String uid, String callsign, Fix fix, boolean signed) {
  static final int MAX_BYTES = 16_384;

  private static final byte[] PROTOBUF_HEADER = {(byte) 0xbf, 1, (byte) 0xbf};

  /**
   * The start of the uid under which spbmd announces the node, at the place that it has from us.
   */
  private static final String NODE_UID = "SPBM-";

  /**
   * Null for other events, such as markers, chat and pings.
   *
   * @throws IOException with the reason, if it is no event at all
   */
  static @Nullable CotReport parse(byte[] datagram, int length) throws IOException {
    int header = PROTOBUF_HEADER.length;
    Event event = new Event();
    if (length > MAX_BYTES) {
      throw new IOException("it has over " + MAX_BYTES + " bytes");
    } else if (length >= header && Arrays.equals(datagram, 0, header, PROTOBUF_HEADER, 0, header)) {
      event.readMessage(CodedInputStream.newInstance(datagram, header, length - header), "");
    } else if (!event.readXml(new String(datagram, 0, length, StandardCharsets.UTF_8))) {
      throw new IOException("it is neither a whole XML event nor TAK's protobuf, version 1");
    }
    return event.report();
  }

  /** The fields that matter, as they turn up. */
  private static final class Event {
    private String type = "";
    private String uid = "";
    private String how = "";
    private String callsign = "";
    private long epochMillis = XmlValues.NO_TIME;
    private double latitude;
    private double longitude;
    private boolean signed;
    private boolean placedBySomeone;

    /** Whether an event ended. A protobuf's detail has only the inner elements. */
    boolean readXml(String text) throws IOException {
      XmlTags tags = new XmlTags(new StringReader(text));
      while (tags.next()) {
        if (tags.opens()) {
          readElement(tags);
        }
        if (tags.closes() && tags.is("event")) {
          return true;
        }
      }
      return false;
    }

    private void readElement(XmlTags tag) {
      if (tag.is("event")) {
        type = tag.attribute("type");
        uid = tag.attribute("uid");
        how = tag.attribute("how");
        epochMillis = XmlValues.epochMillis(tag.attribute("time"));
      } else if (tag.is("point")) {
        Place place = XmlValues.place(tag.attribute("lat"), tag.attribute("lon"));
        latitude = place == null ? Double.NaN : place.latitude();
        longitude = place == null ? Double.NaN : place.longitude();
      } else if (tag.is("contact")) {
        callsign = tag.attribute("callsign");
        signed |= !tag.attribute("endpoint").isEmpty();
      }
      signed |= tag.is("takv") || tag.is("__group");
      placedBySomeone |= tag.is("link") || tag.is("creator") || tag.is("archive");
    }

    /** A field is named by its path: the numbers that lead to it, and its wire type. */
    void readMessage(CodedInputStream in, String path) throws IOException {
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        String field = path + "." + (tag >>> 3);
        switch (field + ":" + (tag & 7)) {
          case ".2:2", ".2.15:2", ".2.15.2:2" ->
              readMessage(CodedInputStream.newInstance(in.readByteArray()), field);
          case ".2.1:2" -> type = in.readString();
          case ".2.5:2" -> uid = in.readString();
          case ".2.6:0" -> epochMillis = in.readUInt64();
          case ".2.9:2" -> how = in.readString();
          case ".2.10:1" -> latitude = in.readDouble();
          case ".2.11:1" -> longitude = in.readDouble();
          case ".2.15.1:2" -> readXml(in.readString());
          case ".2.15.2.2:2" -> callsign = in.readString();
          case ".2.15.2.1:2", ".2.15.3:2", ".2.15.6:2" -> signed |= in.readByteArray().length > 0;
          default -> in.skipField(tag);
        }
      }
    }

    @Nullable CotReport report() throws IOException {
      // A plain tracker signs nothing, but calls itself a friend on the ground, placed by GPS.
      boolean tracker =
          type.startsWith("a-f-G") && (how.isEmpty() || how.startsWith("m-g")) && !placedBySomeone;
      if (!type.startsWith("a-") || !(signed || tracker) || uid.startsWith(NODE_UID)) {
        return null;
      } else if (!Place.exists(latitude, longitude)) {
        throw new IOException("its point is no place on Earth");
      }
      int time = epochMillis == XmlValues.NO_TIME ? Fix.NO_TIME : Fix.timeOfDay(epochMillis);
      return new CotReport(
          uid,
          callsign.isEmpty() ? uid : callsign,
          Fix.reported(time, latitude, longitude),
          signed);
    }
  }
}
