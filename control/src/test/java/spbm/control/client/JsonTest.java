package spbm.control.client;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class JsonTest {
  private static final JsonFactory JACKSON = new JsonFactory();

  @Test
  void everyCharacterIsWrittenAsJacksonWritesIt() throws IOException {
    for (int letter = 0; letter <= Character.MAX_VALUE; letter++) {
      assertWrittenAsByJackson("a" + (char) letter + "z");
    }
  }

  @Test
  void numbersAreWrittenAsJacksonWritesThem() throws IOException {
    for (Number number :
        List.<Number>of(
            0, Long.MIN_VALUE, -0.0, 0.1, 1e-7, 1e21, 0.1f, Double.NaN, Double.NEGATIVE_INFINITY)) {
      assertWrittenAsByJackson(number);
    }
  }

  @Test
  void valuesNestAndKeysAreEscaped() {
    Map<String, Object> object =
        new TreeMap<>(
            Map.of("a\"", Arrays.asList(1, null, true, List.of()), "b", Map.of(), "c", 'x'));
    assertThat(Json.write(object)).isEqualTo("{\"a\\\"\":[1,null,true,[]],\"b\":{},\"c\":\"x\"}");
  }

  private static void assertWrittenAsByJackson(Object value) throws IOException {
    StringWriter expected = new StringWriter();
    try (JsonGenerator out = JACKSON.createGenerator(expected)) {
      out.writeObject(value);
    }
    assertThat(Json.write(value)).isEqualTo(Printable.of(expected.toString()));
  }
}
