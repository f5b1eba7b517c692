package spbm.position.nmea;

import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import spbm.position.CsvPrinter;

/** Makes sentences, and reads them as --print does. */
public final class Nmea {
  private Nmea() {}

  /** Each body with its dollar sign, checksum and line end. */
  static String lines(String... bodies) {
    StringBuilder text = new StringBuilder();
    for (String body : bodies) {
      text.append("$%s*%02X\r\n".formatted(body, body.chars().reduce(0, (a, b) -> a ^ b)));
    }
    return text.toString();
  }

  public static List<String> rows(String text) {
    return rows(text.getBytes(StandardCharsets.ISO_8859_1));
  }

  /** Time, latitude and longitude of each row. */
  public static List<String> rows(byte[] bytes) {
    StringWriter out = new StringWriter();
    NmeaDecoder decoder = new NmeaDecoder(new CsvPrinter(out, null, true));
    decoder.accept(bytes, bytes.length);
    decoder.finish();
    return out.toString().lines().skip(1).map(row -> row.replaceFirst(",,$", "")).toList();
  }
}
