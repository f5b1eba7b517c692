package spbm.control.client;

import java.util.List;
import java.util.Map;

/** A JSON object, read by name. A field that is missing or null reads as empty, NaN or false. */
public record Fields(Map<?, ?> map) {
  public boolean has(String name) {
    return map.get(name) != null;
  }

  public String text(String name) {
    Object value = map.get(name);
    return value == null ? "" : value.toString();
  }

  public double number(String name) {
    return map.get(name) instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  public boolean flag(String name) {
    return Boolean.TRUE.equals(map.get(name));
  }

  public Fields object(String name) {
    return of(map.get(name) instanceof Map<?, ?> inner ? inner : Map.of());
  }

  public List<Fields> objects(String name) {
    return list(name).stream().map(Fields::of).toList();
  }

  public List<String> texts(String name) {
    return list(name).stream().map(String::valueOf).toList();
  }

  private List<?> list(String name) {
    return map.get(name) instanceof List<?> list ? list : List.of();
  }

  private static Fields of(Object value) {
    return new Fields(value instanceof Map<?, ?> inner ? inner : Map.of());
  }
}
