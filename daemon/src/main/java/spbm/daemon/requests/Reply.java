package spbm.daemon.requests;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import spbm.control.client.Json;

/** An answer in both its forms: lines for people, and the fields of a JSON object. */
public record Reply(List<String> lines, Map<String, ?> fields) {
  /** A map in the order given, from names and values in turn. */
  public static Map<String, @Nullable Object> object(@Nullable Object... namesAndValues) {
    Map<String, @Nullable Object> map = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      map.put(String.valueOf(namesAndValues[i]), namesAndValues[i + 1]);
    }
    return map;
  }

  public List<String> as(boolean json) {
    return json ? List.of(Json.write(fields)) : lines;
  }
}
