package spbm.system.release;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import spbm.control.client.Json;

/** What a script relies on in a JSON object: each field's path, and the type of its value. */
final class JsonShape {
  private JsonShape() {}

  /** Such as {@code .area.size_m} and {@code .area.size_m is a number}. A null has no type. */
  static Set<String> of(String json) {
    Set<String> shape = new TreeSet<>();
    add("", Json.parse(json).map(), shape);
    return shape;
  }

  private static void add(String path, @Nullable Object value, Set<String> shape) {
    shape.add(path);
    if (value instanceof Map<?, ?> map) {
      map.forEach((name, field) -> add(path + "." + name, field, shape));
    } else if (value instanceof List<?> items) {
      items.forEach(item -> add(path + "[]", item, shape));
    } else if (value != null) {
      shape.add(path + " is a " + (value instanceof Number ? "number" : value.getClass()));
    }
  }
}
