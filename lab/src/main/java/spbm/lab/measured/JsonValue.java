package spbm.lab.measured;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * A piece of JSON that knows its line, for messages. What is missing reads as null.
 *
 * @param text of a string, number or truth value; an object's or array's first character; or empty
 */
record JsonValue(int line, String text, Map<String, JsonValue> fields, List<JsonValue> items) {
  /** Reads the value at the parser's current token. */
  static JsonValue read(JsonParser in) throws IOException {
    int line = in.currentTokenLocation().getLineNr();
    if (in.currentToken() == JsonToken.START_OBJECT) {
      Map<String, JsonValue> fields = new HashMap<>();
      while (in.nextToken() != JsonToken.END_OBJECT) {
        String name = in.currentName().strip().toLowerCase(Locale.ROOT);
        in.nextToken();
        fields.put(name, read(in));
      }
      return new JsonValue(line, "{", Map.copyOf(fields), List.of());
    } else if (in.currentToken() == JsonToken.START_ARRAY) {
      List<JsonValue> items = new ArrayList<>();
      while (in.nextToken() != JsonToken.END_ARRAY) {
        items.add(read(in));
      }
      return new JsonValue(line, "[", Map.of(), items);
    }
    return scalar(line, in.currentToken() == JsonToken.VALUE_NULL ? "" : in.getText().strip());
  }

  /** The first of these fields that is there. */
  JsonValue get(String... names) {
    for (String name : names) {
      JsonValue field = fields.get(name);
      if (field != null && field.isPresent()) {
        return field;
      }
    }
    return scalar(line, "");
  }

  boolean isPresent() {
    return !text.isEmpty();
  }

  private static JsonValue scalar(int line, String text) {
    return new JsonValue(line, text, Map.of(), List.of());
  }
}
