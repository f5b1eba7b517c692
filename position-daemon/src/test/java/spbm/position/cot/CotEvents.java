package spbm.position.cot;

import com.google.protobuf.CodedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** One device's report in each of the two forms. */
final class CotEvents {
  static final String XML =
      """
      <?xml version="1.0" encoding="UTF-8" standalone="yes"?>
      <event version="2.0" uid="ANDROID-1" type="a-f-G-U-C" how="h-e" time="2024-05-07T09:30:00.250Z">
        <point lat="49.4875" lon="-8.466" hae="9999999.0" ce="9999999.0" le="9999999.0"/>
        <detail><contact callsign="R&amp;D" endpoint="192.168.7.3:4242:tcp"/></detail>
      </event>
      """;

  private CotEvents() {}

  private interface Fields {
    void write(CodedOutputStream out) throws IOException;
  }

  static byte[] protobuf(String endpoint, String otherDetail) {
    byte[] contact =
        message(
            out -> {
              out.writeString(1, endpoint);
              out.writeString(2, "R&D");
            });
    byte[] detail =
        message(
            out -> {
              out.writeString(1, otherDetail);
              out.writeByteArray(2, contact);
            });
    byte[] event =
        message(
            out -> {
              out.writeString(1, "a-f-G-U-C");
              out.writeString(5, "ANDROID-1");
              out.writeUInt64(6, 1_715_074_200_250L);
              out.writeString(9, "m-g");
              out.writeDouble(10, 49.4875);
              out.writeDouble(11, -8.466);
              out.writeDouble(12, 120);
              out.writeByteArray(15, detail);
            });
    return message(
        out -> {
          out.writeRawBytes("\u00bf\u0001\u00bf".getBytes(StandardCharsets.ISO_8859_1));
          out.writeByteArray(1, new byte[] {8, 1});
          out.writeByteArray(2, event);
        });
  }

  private static byte[] message(Fields fields) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    try {
      fields.write(out);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
